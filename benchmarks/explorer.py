"""From Enter in a field of `omjax app` to the new figure in Chromium."""

import statistics

from tests.app.driving import BROWSER, Explorer, launched, served

CHANGES = 20

# The page times itself, so that the driver's polling adds nothing.
_WATCH = """() => {
    const read = () => document.querySelectorAll("[data-testid=stMetricValue]")[2]?.innerText;
    const before = read();
    window.shown = new Promise(done => document.addEventListener("keydown", () => {
        const start = performance.now();
        const look = () => read() && read() != before ? done(performance.now() - start) : requestAnimationFrame(look);
        look();
    }, {once: true, capture: true}));
}"""


def main() -> None:
    if not BROWSER:
        return print("There is no Chromium, so the explorer is not timed.")
    with served() as port, launched() as browser:
        visit, times_s = Explorer(browser, port), []
        for technicians in range(19, 19 + CHANGES):
            visit.page.evaluate(_WATCH)
            visit.type("technicians", technicians)
            times_s.append(visit.page.evaluate("window.shown") / 1000)
            visit.settle()
    return print(f"A changed number shows in {statistics.median(times_s):.2f} s, at worst {max(times_s):.2f} s.")


if __name__ == "__main__":
    main()
