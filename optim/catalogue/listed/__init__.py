"""Catalogues chosen among every section on offer, where the designer can list them."""
