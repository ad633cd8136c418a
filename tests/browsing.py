"""Opening a page as its reader would, and noting all that goes wrong."""

FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--enable-unsafe-swiftshader",  # WebGL with no graphics card
]
HOSTILE = "<img src=x onerror=alert(1)></script><b>%{x}"
"""Text that must stay text."""

_ALL_DRAWN = """() => [...document.querySelectorAll('.plot')].every(
    plot => plot.querySelector('.point, .js-line, .js-fill, .hm image, .gl-container canvas'))"""


class Visit:
    """A page with every plot drawn. A request for anything but the file is stopped and noted."""

    def __init__(self, browser, path, width):
        address, self.faults = path.resolve().as_uri(), []
        page = self.page = browser.new_page()
        page.set_viewport_size({"width": width, "height": 900})

        def route(asked):
            if asked.request.url == address:
                return asked.continue_()
            self.faults.append(f"request: {asked.request.url}")
            return asked.abort()

        def dialog(box):
            self.faults.append(f"dialog: {box.message}")
            box.dismiss()

        page.route("**/*", route)
        page.on("dialog", dialog)
        page.on("pageerror", lambda error: self.faults.append(f"error: {error}"))
        page.on("console", lambda line: line.type == "error" and self.faults.append(line.text))
        page.goto(address, timeout=120_000)
        page.wait_for_function(_ALL_DRAWN, timeout=120_000)


def overflow(page):
    """How many pixels the page is wider than its window."""
    return page.evaluate("document.documentElement.scrollWidth - innerWidth")
