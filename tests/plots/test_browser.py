"""Tests the report's page in Chromium, if present. `ci/setup browser` installs it."""

import json
import shutil

import pytest
from made_up import case, results

from plots.main import main

webdriver = pytest.importorskip("selenium.webdriver")
NAME = "<b onmouseover=alert(1)>"


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    if not (driver := shutil.which("chromedriver")):
        pytest.skip("chromedriver is not installed")
    folder = tmp_path_factory.mktemp("report")
    times = {0.1: 9, 0.2: 100, 0.3: 20}
    cases = [case("mine", time, damping=damping, note=NAME) for damping, time in times.items()]
    (folder / "r.json").write_text(json.dumps(results(*cases)))
    assert main(["--program", "unused", "--out", str(folder / "out"), str(folder / "r.json")]) == 0
    options = webdriver.ChromeOptions()
    for flag in ("--headless", "--no-sandbox", "--disable-dev-shm-usage", "--no-proxy-server"):
        options.add_argument(flag)
    options.add_argument(
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1"
    )
    service = webdriver.chrome.service.Service(driver)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("no_proxy", "*")
        options.ignore_local_proxy_environment_variables()
        with webdriver.Chrome(service=service, options=options) as chromium:
            chromium.get((folder / "out/index.html").as_uri())
            yield chromium


def find(browser, selector):
    return browser.find_elements("css selector", selector)


def test_a_heading_sorts_its_column_by_value_and_then_in_reverse(browser):
    heading = next(one for one in find(browser, "#cases-table th") if one.text == "median (s)")
    for expected in (["9.00", "20.0", "100"], ["100", "20.0", "9.00"]):
        heading.click()
        assert [cell.text for cell in find(browser, "#cases-table td:nth-child(4)")] == expected


@pytest.mark.parametrize("width", [1300, 400])
def test_a_point_shows_its_case_and_the_page_is_no_wider_than_the_window(browser, width):
    browser.set_window_size(width, 900)
    assert browser.execute_script("return document.documentElement.scrollWidth <= innerWidth")
    spot = find(browser, "#study-mine-figure .spot")[1]
    webdriver.ActionChains(browser).move_to_element(find(browser, "h1")[0]).perform()
    assert spot.text == ""
    webdriver.ActionChains(browser).move_to_element(spot).perform()
    assert f"damping:0.2/note:{NAME}" in spot.text
    assert "time (s): 100 (80 to 125)" in spot.text
    assert browser.execute_script("return performance.getEntriesByType('resource')") == []
