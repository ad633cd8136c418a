"""The ids of reinforced members' checks, with the names that sheets and tables show.

An id is the same under every code, and its first word is its family. A check of the top face in
tension, of one face's bars or of the sideways plane adds ``.hogging``, ``.bottom``, ``.top`` or
``.sideways``. A column's shear adds ``.x``, ``.y`` or ``.round``.
"""

RESISTANCES = {
    "anchorage.tie": "Bars at the bearing",
    "bearing.stress": "Bearing stress",
    "bending": "Bending",
    "bending.sagging": "Bending",
    "cracking.width": "Crack width",
    "deflection.after_erection": "Deflection after erection",
    "deflection.live": "Live-load deflection",
    "deflection.span_depth": "Span/depth",
    "deflection.stated": "Stated span/depth",
    "deflection.total": "Deflection",
    "lifting.cracking": "Lifting",
    "scope.coefficients": "Moment coefficients",
    "scope.deep": "Deep beam",
    "scope.ribs": "Ribs without links",
    "scope.torsion": "Torsion that may be neglected",
    "scope.unlinked": "Beam without links",
    "shear.both": "Shear in both directions",
    "shear.concrete": "Shear without links",
    "shear.links": "Shear in links",
    "shear.strut": "Strut crushing",
    "shear.ties": "Shear",
    "shear.unlinked": "Shear that needs no stirrups",
    "stress.concrete": "Compression in service",
    "stress.steel": "Steel stress",
    "stress.sustained": "Sustained compression",
    "vibration.frequency": "Natural frequency",
}
DETAILING = {
    "anchorage.length": "Anchorage",
    "bars.size": "Bar size",
    "bearing.length": "Bearing length",
    "concrete.least": "Least concrete grade",
    "cover.bars": "Cover",
    "cover.inside": "Cover inside the ring",
    "cover.links": "Cover",
    "cover.thick_bars": "Cover to the bars",
    "ductility.code": "Ductility",
    "ductility.stated": "Compression zone",
    "exposure.concrete": "Exposure: concrete",
    "exposure.cover": "Exposure: cover",
    "fire.axis": "Fire: axis distance",
    "fire.concrete": "Fire: concrete in the tables",
    "fire.cover": "Fire: cover",
    "fire.size": "Fire: size",
    "fire.thickness": "Fire: thickness",
    "fire.width": "Fire: width",
    "lifting.plain": "Lifting: plain concrete or least steel",
    "links.bars": "Bars at the legs",
    "links.least": "Minimum links",
    "links.legs": "Leg spacing",
    "links.omitted": "Depth without stirrups",
    "links.restraint": "Restraint of compression bars",
    "links.size": "Stirrup size",
    "links.spacing": "Link spacing",
    "scope.length": "Column's length",
    "scope.proportions": "Proportions",
    "scope.slenderness": "Range of η_ns",
    "size.depth": "Greatest depth",
    "size.flange": "Effective flange",
    "size.proportion": "Depth over width",
    "size.shape": "Shape",
    "spacing.least": "Room for bars",
    "spacing.least.sides": "Room for bars, sides",
    "spacing.widest": "Bar spacing",
    "stability.lateral": "Lateral stability",
    "stability.short": "Short column",
    "stability.slenderness": "Slenderness",
    "steel.face": "Steel on one face",
    "steel.least": "Minimum steel",
    "steel.load": "Steel for the load",
    "steel.most": "Maximum steel",
    "steel.pile": "Pile steel",
    "steel.sides": "Side bars",
    "steel.stated": "Steel ratio",
}
"""These often hold exactly whatever the load, so they govern only where they fail."""

STIRRUPS = {
    "links.least": "Minimum stirrups",
    "links.spacing": "Stirrup spacing",
    "scope.ribs": "Ribs without stirrups",
    "shear.concrete": "Shear without stirrups",
    "shear.links": "Shear with stirrups",
}
"""The names under a code that calls links stirrups."""

TIES = {"links.least": "Least ties for shear", "links.spacing": "Tie spacing for shear"}
"""The names among a column's checks of shear."""

OF_COLUMNS = DETAILING | {
    "links.size": "Tie size",
    "links.spacing": "Tie spacing",
    "spacing.least": "Bar spacing",
    "spacing.widest": "Widest gap",
}
