import json

from playwright.sync_api import expect


def test_the_solve_example_runs_as_it_stands(visit, service):
    page = visit(service, "/docs")
    operation = page.locator(".opblock", has=page.locator('[data-path="/solve"]'))
    operation.locator(".opblock-summary-control").click()
    with page.expect_response("**/solve") as response:
        operation.get_by_role("button", name="Execute").click()
    shown = operation.locator(".live-responses-table .response")
    expect(shown.locator(".response-col_status")).to_have_text("200")
    answer = json.loads(shown.locator(".highlight-code pre").inner_text())
    assert answer["profit"] == response.value.json()["profit"] > 0
