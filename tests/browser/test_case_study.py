"""The case study's map, as a student uses it."""

import re

from playwright.sync_api import expect

CENTRE = """point => {
    const [box, panel] = [point, point.closest('.tplib-panel')].map(node => node.getBoundingClientRect());
    return {x: box.x + box.width / 2 - panel.x, y: box.y + box.height / 2 - panel.y};
}"""


def test_a_point_changes_the_routes_and_alpha_moves_the_bottleneck(open_lesson):
    explorer = open_lesson("08_case_study").widgets.first
    explorer.scroll_into_view_if_needed()
    points = explorer.locator("[data-ref^=point]")
    bottleneck = explorer.locator("[data-ref^=route][aria-label$=bottleneck]").first
    assert points.count() >= 10
    assert explorer.bounding_box()["height"] < 600  # it fits the notebook's pane on a projector
    expect(bottleneck).to_have_accessible_name(re.compile("Sciacca → Ravanusa"))

    points.last.click()
    expect(bottleneck).not_to_have_accessible_name(re.compile("Sciacca → Ravanusa"))

    front = explorer.locator("svg.tplib-panel:has([data-ref^=point])")
    for point in points.all():  # however close its neighbours are
        name = point.get_attribute("aria-label").split(": ")[0]
        front.click(position=point.evaluate(CENTRE))  # a click on the point would refuse a neighbour's halo
        expect(explorer.locator("svg.tplib-panel").first).to_have_accessible_name(re.compile(re.escape(name)))

    points.first.click()
    box = explorer.locator(".tplib-alpha input")
    box.fill("0.99")
    box.press("Enter")
    expect(bottleneck).to_have_accessible_name(re.compile("Caltanissetta → Niscemi"))
