"""Filling in the page's forms."""


def fill(page, fields):
    page.evaluate(
        """(fields) => {
            const form = document.getElementById("test");
            form.reset();
            for (const [name, value] of Object.entries(fields)) {
                document.getElementById(`test-${name}`).value = value;
            }
            document.getElementById("test-estimate").checked = !fields["constant-0"];
            form.dispatchEvent(new Event("input"));
        }""",
        fields,
    )
    page.wait_for_selector("#test-answer[aria-busy=false]")


def choose(page, **values):
    for name, value in values.items():
        page.fill(f"#key-{name}", str(value))
