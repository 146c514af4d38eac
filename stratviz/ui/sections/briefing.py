"""A one-page offline briefing: whom to contact, in what order, what each should add, and how sure that is."""

from collections.abc import Iterable
from html import escape

from stratviz.drawing.picture import draw
from stratviz.experiments import planning
from stratviz.experiments.live.attack import LiveAttack
from stratviz.graphs.graph import Nodes
from stratviz.learning.phis import describe
from stratviz.ui.sections import terms

STYLE = """
body { font: 14px/1.35 system-ui, sans-serif; color: #1b2430; background: #fff }
main { max-width: 760px; margin: 1em auto; padding: 0 1em }
h1 { font-size: 1.5em; margin: 0 } h2 { font-size: 1.1em; margin: 1em 0 0.3em } p, ul { margin: 0.4em 0 }
table { border-collapse: collapse; width: 100% }
td, th { padding: 2px 8px; border-bottom: 1px solid #ccc; text-align: right }
td:nth-child(2), th:nth-child(2) { text-align: left; overflow-wrap: anywhere }
iframe { width: 100%; border: 0 }
@page { margin: 12mm } @media print { body { font-size: 11px } .picture { zoom: 0.6 } }
"""
HEADER = ("Order", "Contact", "Saves, on average", "95% interval", "Running total", "Helps in")
MOST_NAMED = 30
INVENTED = "This is an exercise. It rests on a model that was set by hand, and on no real log or pairs."


def page(live_attack: LiveAttack, protectors: Nodes) -> bytes:
    stages, graph, found = live_attack.stages, live_attack.stages.graph, planning.plan(live_attack, protectors)
    attackers = graph.named(live_attack.attackers)
    more = f" and {len(attackers) - MOST_NAMED:,} more" if len(attackers) > MOST_NAMED else ""
    situation = (
        f"A rumour starts at {', '.join(attackers[:MOST_NAMED])}{more}. Unopposed, it reaches {found.at_risk:,.1f} "
        f"more people on average. Contacting those below should save {found.saved:,.1f} of them. "
        + terms.summary(stages)
    )
    invented = "" if stages.basis else f"<p><strong>{INVENTED}</strong></p>"
    rows, total = [_row(HEADER, "th")], 0.0
    for place, each in enumerate(found.contacts, 1):
        total += each.adds
        interval, helps = f"{each.low:,.2f} to {each.high:,.2f}", f"{each.matters:.0%} of runs"
        rows.append(
            _row((str(place), graph.names[each.node], f"{each.adds:,.2f}", interval, f"{total:,.2f}", helps), "td")
        )
    picture = draw(graph, attackers, graph.named(protectors))._repr_html_()
    return f"""<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>Briefing: whom to contact</title><link rel="icon" href="data:,"><style>{STYLE}</style>
<main><h1>Whom to contact</h1>{invented}<p>{escape(situation)}</p><table>{"".join(rows)}</table>
<p>Each figure counts the people that a contact saves beyond those saved by the contacts above.</p>
<h2>How sure is this?</h2><ul>{"".join(f"<li>{escape(line)}</li>" for line in _doubts(live_attack, found))}</ul>
<div class="picture">{picture}</div></main></html>""".encode()


def _row(cells: Iterable[str], tag: str) -> str:
    return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"


def _doubts(live_attack: LiveAttack, found: planning.Plan) -> list[str]:
    stages = live_attack.stages
    said = [
        f"News spreads by luck: eight runs in ten save from {found.usual[0]:,} to {found.usual[1]:,} people.",
        f"The figures are means of {found.worlds:,} runs, and the intervals cover only that. They assume that each "
        "contact acts, and that people keep the first story they hear.",
        stages.basis,
        f"StratViz chose the contacts with StratLearner (Tong, 2020). Its way of guessing how news travels (φ) was: "
        f"{describe(stages.strategy().phi.name)}. {stages.strategy().lateness()}",
    ]
    if stages.reads_stories and not stages.has_model:
        said += [*stages.trust().findings, *stages.trust().warnings]
    return list(filter(None, said))
