"""The workbench's page without a browser or a server."""

import json
import re
from html import unescape

from studies.examples import examples, write_example
from studies.examples.from_file import studies_for
from studies.web import form, placing
from studies.web.checking import Checker
from studies.web.edits import edited
from studies.web.folder import Folder
from studies.web.pages import Pages


def opened(folder, name):
    write_example(name, folder)
    return Page(folder, examples()[name])


def controls(html):
    """The attributes of each input, list and button; with those of a list, its chosen value."""
    html = re.sub(
        r'(?s)(<select[^>]*)>(?:(?!</select).)*?value=("[^"]*") selected', r"\1 value=\2>", html
    )
    tags = re.findall(r"<(?:input|select|button)\b[^>]*>", html)
    return [{k: unescape(v) for k, v in re.findall(r'([\w-]+)="([^"]*)"', tag)} for tag in tags]


def _values(data, at=()):
    if not isinstance(data, dict | list):
        yield at, data
        return
    for name, value in data.items() if isinstance(data, dict) else enumerate(data):
        yield from _values(value, at if isinstance(name, int) else (*at, name))


class Page:
    """A study's text, edited as the page would."""

    def __init__(self, path, text):
        self.folder, self.text = Folder.at(path), text
        self.checker = Checker(self.folder)

    @classmethod
    def of_schedule(cls, path, rows):
        (path / "rows.csv").write_text(rows, "utf-8")
        texts = [*studies_for(path / "rows.csv").values()]
        page = cls(path, texts[len(texts) > 1])  # the first kind, after any whole building
        return page.do("set", ["concrete", 0, "price"], "120").do("set", ["steel", 0, "price"], "1")

    def do(self, action, key, *values, part=""):
        document = self.folder.document("study.yaml", self.text)
        self.text = edited(document, action, tuple(key), values, part)
        return self

    @property
    def checked(self):
        return self.checker.check("study.yaml", self.text)

    def at_fields(self):
        checked = self.checked
        fields = [f for group in form.member_groups(checked) for row in group.rows for f in row]
        fields += form.demand_fields(checked)
        left = placing.place(checked, fields)[0]
        return {field.name: field.problems for field in fields if field.problems}, left

    def shown(self, part="", asked=()):
        return Pages(self.folder, "token").parts(self.checked, part, asked)

    def hidden(self, first=None):
        """The study's values that no control of their key shows, in any part."""
        first, found = first or self.shown(), []
        for part in [
            *(data := self.folder.document("study.yaml", self.text).data).get("parts", [""])
        ]:
            html = "".join((first if part == first["part"] else self.shown(part))["html"].values())
            held = [
                (
                    tuple(k for k in json.loads(one["data-key"]) if isinstance(k, str)),
                    one.get("value", ""),
                )
                for one in controls(html)
                if one.get("data-key")
            ]
            held += [(("demand", "columns", use), key[0]) for key, use in held if len(key) == 1]
            own = [*_values(data | {"parts": {}}), *_values(data["parts"][part] if part else {})]
            for key, value in own:
                texts = [text for at, text in held if at in (key[: len(at)], (*key, "name"))]
                text = "null" if value is None else " ".join(value.split())
                if not any(text in one or key == ("member", "kind") for one in texts):
                    found.append((part, key, value))
        return found

    def follow(self, link, *values, part=""):
        """Go where a link leads, as the page's script does, and type there or press it."""
        if found := re.fullmatch(r"parts\.([^.]+)\.(.+)", link):
            part, link = found.groups()
        for asked in ([], [link]):
            html = self.shown(part, asked)["html"]
            own, _, shared = "".join(html.values()).partition('<div id="shared"')
            for where, region in ((part, own), ("", shared)):
                for one in (one for one in controls(region) if one.get("data-field") == link):
                    return self.do(
                        one["data-action"], json.loads(one["data-key"]), *values, part=where
                    )
        raise AssertionError(f"{link} has no field")
