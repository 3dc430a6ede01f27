"""One problem, written down in the many ways that people have."""

import io
import zipfile
from xml.sax.saxutils import escape

import numpy as np
import openpyxl

import tplib

MILLS = ["Alder", "Brook", "Cliff", "Dale", "Elm Park", "Fen", "Glen", "Heath"]
SHOPS = ["Eton", "Frome", "Goole", "Hove", "Ince", "Jarrow", "Kew", "Leek"]


def table(m, n, seed=0):
    rng = np.random.default_rng(seed)
    demand = rng.integers(20, 60, n)
    supply = 1 + rng.multinomial(demand.sum() + 3 - m, np.ones(m) / m)
    return tplib.MinCost(rng.integers(1, 15, (m, n)), supply, demand)


def named(problem):
    m, n = problem.shape
    return problem.replace(sources=MILLS[:m], destinations=SHOPS[:n])


def unnamed(problem):
    return problem.replace(sources=None, destinations=None)


def text(rows, separator=","):
    return "\n".join(separator.join(map(str, row)) for row in rows) + "\n"


def workbook(change=None, **sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
    if change:
        change(book)
    book.save(file)
    file.seek(0)
    return file


def ods(rows, hidden=()):
    """Bytes are a cell's own XML. `hidden` has the numbers of some rows."""

    def cell(value):
        if isinstance(value, bytes):
            return value.decode()
        if isinstance(value, str):
            kind = f'table:formula="of:{value}"' if value.startswith("=") else 'office:value-type="string"'
            shown = "" if value.startswith("=") else f"<text:p>{escape(value)}</text:p>"
            return f"<table:table-cell {kind}>{shown}</table:table-cell>"
        return f'<table:table-cell office:value-type="float" office:value="{value}"/>'

    prefix = "urn:oasis:names:tc:opendocument:xmlns"
    spaces = " ".join(f'xmlns:{name}="{prefix}:{name}:1.0"' for name in ("office", "table", "text"))
    shown = {True: "collapse", False: "visible"}
    body = "".join(
        f'<table:table-row table:visibility="{shown[k in hidden]}">{"".join(map(cell, row))}</table:table-row>'
        for k, row in enumerate(rows, 1)
    )
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="Data">{body}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    file.seek(0)
    return file


def beside(left, right, gap=1):
    width = max(map(len, left)) + gap
    left, right = ([*rows, *[[]] * (max(len(left), len(right)) - len(rows))] for rows in (left, right))
    return [[*a, *[""] * (width - len(a)), *b] for a, b in zip(left, right)]


def turned(rows):
    width = max(map(len, rows))
    return [list(line) for line in zip(*([*row, *[""] * (width - len(row))] for row in rows))]


def tableau(problem, corner="", right="Supply", below="Demand"):
    cost = problem.cost.astype(int).tolist()
    return [
        [corner, *problem.destinations, right],
        *([name, *row, s] for name, row, s in zip(problem.sources, cost, problem.supply.tolist())),
        [below, *problem.demand.tolist()],
    ]


def solver_sheets(problem, flow):
    """Sheets with a table of shipments, which holds `flow`, beside the data."""
    mills, shops, full = problem.sources, problem.destinations, tableau(problem)
    supply, demand, n = problem.supply.tolist(), problem.demand.tolist(), len(shops)
    sent, received = flow.sum(axis=1).tolist(), flow.sum(axis=0).tolist()
    cells = [[amount or ("" if flow.max() == 0 else 0) for amount in row] for row in flow.tolist()]
    total = int((problem.cost * flow).sum())

    def costs(corner):
        return [[corner, *shops], *(row[:-1] for row in full[1:-1])]

    def summed(corner, right="Total", below="Total"):
        return [
            [corner, *shops, right],
            *([a, *row, s] for a, row, s in zip(mills, cells, sent)),
            [below, *received],
        ]

    def signed(corner, out="Total out", into="Total in", right="Supply", below="Demand", sign="<="):
        return [
            [corner, *shops, out, "", right],
            *([a, *row, s, sign, limit] for a, row, s, limit in zip(mills, cells, sent, supply)),
            [into, *received],
            ["", *[">="] * n],
            [below, *demand],
        ]

    def indented(rows, first=""):
        return [[first if k == 1 else "", *row] for k, row in enumerate(rows)]

    routes = [
        [mills[i], shops[j], int(problem.cost[i, j]), int(flow[i, j])] for i, j in np.ndindex(flow.shape)
    ]
    nodes = [
        [
            ["Origin", "Outflow", "Sign", "Supply"],
            *([a, s, "<=", limit] for a, s, limit in zip(mills, sent, supply)),
        ],
        [
            ["Store", "Inflow", "", "Demand"],
            *([b, r, ">=", limit] for b, r, limit in zip(shops, received, demand)),
        ],
    ]
    objective = [[], ["Total cost", total]]
    products = (problem.cost * flow).astype(int)
    limits = [
        ["Shipments", *shops, "Shipped", "Capacity"],
        *([a, *row, s, limit] for a, row, s, limit in zip(mills, cells, sent, supply)),
        ["Received", *received],
        ["Required", *demand],
    ]
    return {
        "two tables": [["Distribution model"], [], *full, [], [], *summed("Shipments"), *objective],
        "shipments first": [["Minimise cost", total], [], *summed("Decision variables"), [], *full],
        "untitled shipments": [*full, [], *summed("")],
        "cost times amount": [
            *full,
            [],
            *summed("Shipments"),
            [],
            ["Cost x amount", *shops],
            *([a, *row] for a, row in zip(mills, products.tolist())),
            *objective,
        ],
        "totals at the left, captions for headings": [
            ["", "", "Loads to ship from each mill to each shop:"],
            ["Mills:", "Total", *shops],
            *([a, s, *row] for a, s, row in zip(mills, sent, cells)),
            ["", "", *["---"] * n],
            ["Totals:", "", *received],
            [],
            ["", "Demands by shop -->", *demand],
            ["Mills:", "Supply", "Shipping costs from each mill to each shop:"],
            *([row[0], row[-1], *row[1:-1]] for row in full[1:-1]),
            [],
            ["Shipping:", total, *products.sum(axis=0).tolist()],
        ],
        "no gap": [*full, *summed("Solution")],
        "unheaded sums": [*full, [], *summed("", "", "")],
        "signs": [*costs("Cost per load"), [], *signed("Loads sent"), *objective],
        "signs, no titles": [*costs(""), [], *signed("", "", "", sign="≤")],
        "signs, unknown words": [
            *costs("Cena"),
            [],
            *signed("Plán", "Odesláno", "Přijato", "Nabídka", "Poptávka"),
        ],
        "signs and a whole tableau": [*full, [], *signed("Plan"), [], ["Objective"], [total]],
        "limits without signs": [*costs("Unit cost"), [], *limits, *objective],
        "side by side": beside(full, summed("Shipped")),
        "side by side, no gap": beside(full, summed("Shipped"), 0),
        "side by side, titles above": beside(
            [["Unit costs"], *costs("")], [["Shipping plan"], *signed("")], 2
        ),
        "shipments on the left": beside(signed("Flow"), costs("Cost")),
        "from and to": [
            ["Shipping costs ($ per load)"],
            ["", "", "To"],
            *indented(costs(""), "From"),
            [],
            ["Shipping plan, and constraints on supply and demand"],
            ["", "", "To"],
            *indented(signed("", "Total shipped", "Total received", "Capacity"), "From"),
            [],
            ["Objective to minimize"],
            ["Total cost", total],
        ],
        "captions beside the names": [
            [side, *row]
            for rows in (costs("Unit cost"), [[]], signed("Shipments"))
            for side, row in zip(["", "Source", "(Cannery)", *[""] * 9], rows)
        ],
        "objective beside": [
            *costs("Unit Cost"),
            [],
            *beside(signed("Shipments"), [[], [], ["Total Cost"], [total]]),
        ],
        "range names beside": beside(
            [*costs("Unit cost"), [], *signed("Shipment quantity")],
            [["Range name", "Cells"], ["Demand", "B12:E12"], ["Supply", "H7:H9"], ["UnitCost", "B2:E4"]],
        ),
        "routes": [
            ["Origin", "Destination", "Cost", "Shipped"],
            *routes,
            [],
            *nodes[0],
            [],
            *nodes[1],
            *objective,
        ],
        "routes, constraints beside": beside(
            [["From", "To", "Unit cost", "Flow"], *routes], [*nodes[0], [], *nodes[1]]
        ),
    }


def typed_sheets(problem):
    """Tableaux with something more, or something less, than the plain one."""
    mills, shops, full = problem.sources, problem.destinations, tableau(problem)
    head, *body, last = full
    supply, demand, n = problem.supply.tolist(), problem.demand.tolist(), len(shops)
    sums = np.sum([row[1:] for row in [*body, [*last, 0]]], axis=0).tolist()
    costs = [row[:-1] for row in full[:-1]]
    supplies, demands = [*map(list, zip(mills, supply))], [*map(list, zip(shops, demand))]
    return {
        "total row": [*full, ["Total", *sums]],
        "total row above the demands": [
            head,
            *body,
            ["TOTAL", *problem.cost.sum(axis=0).astype(int).tolist()],
            last,
        ],
        "total column": [[*head, "Sum"], *([*row, sum(row[1:])] for row in [*body]), last],
        "total row under an unknown word": [head, *body, ["Poptávka", *demand], ["Total", *sums]],
        "totals as margins": tableau(problem, "", "Total", "Total"),
        "grand totals": [*full, [], ["Total supply", sum(supply)], ["Total demand", sum(demand)]],
        "row numbers": [["No", "Plant", *head[1:]], *([k, *row] for k, row in enumerate(full[1:], 1))],
        "index": [["", *head], *([k, *row] for k, row in enumerate(full[1:]))],
        "row numbers, but for the demands": [
            ["#", *head],
            *([k, *row] for k, row in enumerate(body, 1)),
            ["", *last],
        ],
        "demand under the numbers": [
            ["S/N", *head],
            *([k, *row] for k, row in enumerate(body, 1)),
            ["Demand", "", *demand],
        ],
        "row numbers after the names": [
            ["", "No.", *head[1:]],
            *([row[0], k, *row[1:]] for k, row in enumerate(body, 1)),
            ["Demand", "", *demand],
        ],
        "column numbers": [["", *range(1, n + 1)], *full],
        "turned, unknown word": turned(tableau(problem, "", "Available", "Poptávka")),
        "turned, capacity": turned(tableau(problem, "", "Capacity", "Sales")),
        "unknown word, total corner": [head, *body, ["Poptávka", *demand, sum(supply)]],
        "unknown heading, total corner": [[*head[:-1], "Nabídka"], *body, [*last, sum(demand)]],
        "note beside": beside(full, [[], ["Costs are per pallet"]]),
        "notes beside": beside(full, [["Notes"], ["Fuel price", 1.4], ["Checked in May"]], 2),
        "gaps before the margins": [*([*row[:-1], "", row[-1]] for row in [head, *body]), [], last],
        "two header rows": [
            ["Source", "Destination", *[""] * (n - 1), "Supply"],
            ["", *shops],
            *body,
            [*last, sum(demand)],
        ],
        "names above the words": [["", *shops], ["Plant", *[""] * n, "Supply"], *body, last],
        "units row": [head, ["", *["($)"] * n, "(t)"], *body, last],
        "signs before the margins": [
            [*head[:-1], "", "Supply"],
            *([*row[:-1], "<=", row[-1]] for row in body),
            ["", *["="] * n],
            last,
        ],
        "names last": [
            ["Supply", *shops, "Plant"],
            *([row[-1], *row[1:-1], row[0]] for row in body),
            ["", *demand, "Demand"],
        ],
        "names after the supplies": [
            [*shops, "Supply", "Plant"],
            *([*row[1:], row[0]] for row in body),
            [*demand, "", "Demand"],
        ],
        "demands on top": [head, last, *body],
        "lists below": [*costs, [], ["Plant", "Capacity"], *supplies, [], ["Store", "Demand"], *demands],
        "lists beside": beside(
            beside(costs, [["Plant", "Supply"], *supplies]), [["Store", "Demand"], *demands]
        ),
        "lists first": [
            *beside([["Plant", "Supply"], *supplies], [["Store", "Demand"], *demands]),
            [],
            *costs,
        ],
        "lists with totals": [
            *costs,
            [],
            ["Supply"],
            *supplies,
            ["Total", sum(supply)],
            [],
            ["Demand"],
            *demands,
            ["Total", sum(demand)],
        ],
        "one list": [*costs, [], ["Node", "Supply", "Demand"], *supplies, *([b, "", d] for b, d in demands)],
        "lists across": [
            *costs,
            [],
            ["Plant", *mills],
            ["Supply", *supply],
            [],
            ["Store", *shops],
            ["Demand", *demand],
        ],
        "captioned lists": [
            ["Plant capacities"],
            *supplies,
            [],
            ["Customer demand (t)"],
            *demands,
            [],
            ["Freight rates"],
            *costs,
        ],
        "foreign titles": [["Custos", *shops], *costs[1:], [], ["Oferta", *supply], ["Procura", *demand]],
        "foreign titles above": [["Kosten"], *costs, [], ["Angebot"], *supplies, [], ["Bedarf"], *demands],
    }
