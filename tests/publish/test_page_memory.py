"""The page keeps what was typed, shows what it read, and never shows an answer to an earlier question."""

from playwright.sync_api import expect

from publish.chromium import PHONE
from publish.forms import choose, fill

WEIGHTS = "grams\n" + "\n".join(f"{500 + (7 * i * i) % 23 / 4}" for i in range(12))
FAILURES = "41\n96\n130\n212\n274\n388"


def test_a_paste_survives_a_reload_back_and_the_headers_link(classic_site, visit):
    page = visit(classic_site)
    page.fill("#test-sample", "hours\tend\n41\tup\n96\tup\n130\tup\n500\tdown\n500\tdown")
    page.select_option("#test-against", "weibull")
    page.get_by_label("Column “end”").select_option("failed=up")
    design = "stopped at a time, 500, when 3 of 5 units had failed"
    for leave in (
        page.reload,
        lambda: (page.goto(page.root + "method.html"), page.go_back()),
        lambda: (page.goto(page.root + "method.html"), page.get_by_role("link", name="Test data").click()),
    ):
        expect(page.locator(".design")).to_have_text(design)
        leave()
    expect(page.locator(".design")).to_have_text(design)
    assert "130" not in page.url


def test_a_row_is_left_out_and_put_back_with_a_click(hostile, visit):
    page = visit(hostile.site)
    page.fill("#test-sample", WEIGHTS)
    expect(page.locator("#test-sample-preview tbody th")).to_have_text(["2", "3", "4", "11", "12", "13"])
    expect(page.locator("#test-sample-preview thead")).to_contain_text("grams: the values")
    page.get_by_role("button", name="leave out line 13").click()
    expect(page.locator(".design")).to_have_text("complete sample of 11")
    expect(page.get_by_role("button", name="put back line 13")).to_be_focused()
    page.keyboard.press("Enter")
    expect(page.locator(".design")).to_have_text("complete sample of 12")
    assert page.input_value("#test-sample") == WEIGHTS


def test_an_edit_keeps_the_design_and_other_data_clear_it_openly(hostile, visit):
    page = visit(hostile.site)
    fill(page, {"sample": FAILURES, "against": "weibull", "stopped": "time", "units": "10", "stop": "500"})
    page.fill("#test-sample", FAILURES.replace("96\n", "") + "\n401\n455")
    expect(page.locator(".design")).to_have_text("stopped at a time, 500, when 7 of 10 units had failed")
    page.fill("#test-sample", "11.5\n12.25\n19\n33\n50")
    expect(page.locator(".design")).to_have_text("complete sample of 5")
    page.locator("#test-cleared").get_by_role("button", name="Put them back").click()
    expect(page.locator(".design")).to_have_text("stopped at a time, 500, when 5 of 10 units had failed")


def test_a_phones_bar_is_neither_early_nor_stale(edition, visit):
    page = visit(edition.site, viewport=PHONE)
    expect(page.locator("#answer .value")).to_be_visible()
    expect(page.locator("#answer-cue")).to_be_hidden()
    expect(page.locator("#test-answer-cue")).to_be_hidden()
    choose(page, n=30)
    expect(page.locator("#answer-cue")).to_contain_text("Reject when")
    at_once = """() => {
        const field = Object.assign(document.getElementById("key-n"), { value: "99999" });
        field.dispatchEvent(new Event("input", { bubbles: true }));
        return ["answer-cue", "answer"].map((id) => document.getElementById(id).textContent);
    }"""
    assert page.evaluate(at_once) == ["Computing…", ""]


def test_a_shared_link_opens_at_its_answer(edition, visit):
    page = visit(edition.site, "index.html#table=truncated&n=30&c=0.284", viewport=PHONE)
    expect(page.locator("#answer .verdict")).to_be_in_viewport()


def test_changing_the_statistic_keeps_t_and_n(edition, visit):
    page = visit(edition.site, "index.html#table=truncated&n=33&c=0.284")
    expect(page.locator("#answer .verdict")).to_be_visible()
    page.select_option("#table", "long")
    expect(page.locator(".subject")).to_contain_text("Pyke")
    assert (page.input_value("#key-n"), page.input_value("#key-c")) == ("33", "0.284")


def test_a_percentage_means_the_same_in_the_data_and_in_a_parameter(hostile, visit):
    page, pvalues = visit(hostile.site), set()
    for sign in ("", "%"):
        sample = "\n".join(f"{value}{sign}" for value in (81.5, 84.2, 85.1, 88.9, 90.3, 79.7))
        fill(
            page, {"against": "normal", "constant-0": f"85{sign}", "constant-1": f"4{sign}", "sample": sample}
        )
        pvalues.add(page.inner_text("#test-answer .pvalue"))
    assert len(pvalues) == 1


def test_the_focus_stays_after_a_question(hostile, visit):
    page = visit(hostile.site)
    page.fill("#test-sample", "1.5\nNA\n2.1\n3.7\n4.2")
    page.get_by_role("button", name="Leave them out").press("Enter")
    expect(page.locator(".design")).to_be_visible()
    expect(page.locator("#test-answer")).to_be_focused()
