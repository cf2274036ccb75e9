import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from spacy_coord import from_marked, render
from spacy_coord.structure import scope, storage
from spacy_coord.structure.coordination import doc_scopes


@pytest.fixture(scope="module")
def browser():
    path = next(
        filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None
    )
    if not path:
        pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=path, args=["--disable-background-networking"]
        )


@pytest.fixture
def page(browser, cli, act, tmp_path):
    (tmp_path / "act.html").write_bytes(cli("analyze", act, "--format", "html").stdout_bytes)
    page, faults = browser.new_page(), []
    page.on("pageerror", lambda error: faults.append(error))
    page.on(
        "request", lambda request: request.url.startswith("file:") or faults.append(request.url)
    )
    page.goto((tmp_path / "act.html").as_uri())
    yield page
    page.close()
    assert faults == []


def test_the_keyboard_stacks_a_sentence(page):
    first, second = page.locator("#p-第二条第一項 .conjunct").all()
    assert first.bounding_box()["y"] == second.bounding_box()["y"]
    page.locator("#p-第二条第一項 .location").focus()
    page.keyboard.press("Tab")
    page.keyboard.press("Space")
    assert first.bounding_box()["x"] == second.bounding_box()["x"]
    assert first.bounding_box()["y"] < second.bounding_box()["y"]


def test_search_and_contents(page):
    page.keyboard.press("/")
    page.keyboard.type("所有者又は管理")
    expect(page.locator("section:visible")).to_have_count(1)
    expect(page.locator("#found")).to_have_text("1 / 8")
    page.get_by_role("link", name="第三条（罰則）").click()
    expect(page.locator("h2:target")).to_be_in_viewport()
    expect(page.locator("section:visible")).to_have_count(8)


def test_brackets_fold(page):
    aside = page.locator(".text .aside").first
    aside.scroll_into_view_if_needed()
    width = aside.bounding_box()["width"]
    page.get_by_label("Fold brackets").check()
    assert aside.bounding_box()["width"] < width / 3


def test_phone_and_print(page):
    page.set_viewport_size({"width": 320, "height": 600})
    page.get_by_label("Stack all").check()
    assert page.evaluate("document.documentElement.scrollWidth") <= 320
    page.emulate_media(media="print")
    expect(page.locator("nav")).to_be_hidden()
    expect(page.locator(".text").last).to_be_visible()


def test_levels_show_without_colour(page):
    levels = page.locator(
        "#p-第三条 ~ section .text .key[data-level], #p-第三条_2 .text .key[data-level]"
    )
    assert {key.get_attribute("data-level")[0] for key in levels.all()} >= {"1", "2", "3"}


def test_markup_stays_text_in_a_notebook(browser):
    text = '<img src=x onerror="document.title=1">&amp;</p><script>'
    page = browser.new_page()
    page.set_content(
        render(from_marked(f"{{[{text}]及び[乙]}}"), title="</title><b>")._repr_html_()
    )
    frame = page.frame_locator("iframe")
    expect(frame.locator(".conjunct").first).to_have_text(text)
    expect(frame.locator("h1")).to_have_text("</title><b>")
    expect(frame.locator("img")).to_have_count(0)


def test_a_doubtful_scope_shows_its_alternatives(browser):
    doc = from_marked("船の{[株主]及び[名簿]}を{[送り]、又は[見せる]}。")
    unsure, sure = doc_scopes(doc)
    unsure = unsure._replace(score=0.55, alternatives=[(((0, 4), (6, 8)), 0.45)])
    storage.write(doc, scope.NAME, [scope.to_entry(0, doc.text, [unsure, sure])])
    page = browser.new_page()
    page.set_content(render(doc))
    expect(page.locator(".key.doubtful")).to_have_text("及び")
    page.locator(".doubt summary").click()
    expect(page.locator(".doubt[open] li")).to_have_count(2)
