"""A proved outcome, as `solve` and `nucleolus` print it."""

from exactmolp.analysis import answer
from exactmolp.model.certificate import (
    Certificate,
    InfeasibleCertificate,
    OptimalCertificate,
    UnboundedCertificate,
)
from exactmolp.model.game import Game, Model
from exactmolp.model.numbers import described
from exactmolp.model.problem import Problem, Row, Variable, is_crossed, values_at
from exactmolp.reports.algebra import constraint_text
from exactmolp.reports.columns import (
    joined,
    listed,
    name_text,
    number_cells,
    table,
    values_table,
    wrapped,
)

_TITLES = {"per-capita": "per-capita nucleolus", "proportional": "proportional nucleolus"}


def outcome_text(model: Model, certificate: Certificate) -> str:
    sections = [[f"status: {certificate.status}"], *evidence_sections(model, certificate)]
    if defaults := [variable.name for variable in model.variables if variable.lower_is_default]:
        sections.append(wrapped(f"default bound >= 0: {listed(defaults)}"))
    sections.append(["verified: the certificate passed every check, in exact arithmetic"])
    return joined(sections)


def evidence_sections(model: Model, certificate: Certificate) -> list[list[str]]:
    if isinstance(certificate, UnboundedCertificate):
        return _unbounded(model, certificate)
    if isinstance(certificate, InfeasibleCertificate):
        return _no_imputation(model) if isinstance(model, Game) else _infeasible(model, certificate)
    return (
        _allocation(model, certificate) if isinstance(model, Game) else _optimal(model, certificate)
    )


def _optimal(problem: Problem, certificate: OptimalCertificate) -> list[list[str]]:
    values = list(answer.objective_values(problem, certificate.x).items())
    order = problem.theta_order([value for _, value in values])
    cells = ([name_text(values[k][0]), *number_cells(values[k][1])] for k in order)
    point = ["variables", *values_table(certificate.x)]
    if len(values) == 1:
        return [point, [f"objective ({problem.sense})", *table(cells)]]
    is_ranked = len({objective.priority for objective in problem.objectives}) > 1
    heading = f"objectives ({problem.sense}), {'by priority, then ' * is_ranked}worst first"
    stages = (
        [str(number), "level", *number_cells(stage.level), f"pins {listed(stage.pins, 5)}"]
        for number, stage in enumerate(certificate.stages, 1)
    )
    lines = table(stages, len(certificate.stages)) or ["  none: every objective is constant"]
    return [point, [heading, *table(cells, len(values))], ["stages", *lines]]


def _infeasible(problem: Problem, certificate: InfeasibleCertificate) -> list[list[str]]:
    constraints: list[Row | Variable] = [*problem.variables, *problem.rows]
    if crossed := next(filter(is_crossed, constraints), None):
        text = constraint_text(crossed, problem.variables)
        return [
            [f"the lower side of {name_text(crossed.name)} exceeds its upper side", f"  {text}"]
        ]
    rows = {row.name: row for row in problem.rows}
    cells = (
        [
            number_cells(y)[0],
            "×",
            f"{name_text(name)}:",
            constraint_text(rows[name], problem.variables),
        ]
        for name, y in certificate.rows.items()
    )
    heading = "these multiples of the rows add up to an inequality that the bounds rule out"
    return [[heading, *table(cells, len(certificate.rows))]]


def _unbounded(model: Model, certificate: UnboundedCertificate) -> list[list[str]]:
    assert isinstance(model, Problem)
    ends = zip(
        model.objectives, values_at(model.objectives, list(certificate.ray.values())), strict=True
    )
    rates = {u.name: value - u.constant for u, value in ends}
    return [
        ["a feasible point", *values_table(certificate.x)],
        ["a ray, which stays feasible and improves on every point", *values_table(certificate.ray)],
        ["the rate of each objective along the ray", *values_table(rates)],
    ]


def _allocation(game: Game, certificate: OptimalCertificate) -> list[list[str]]:
    levels = answer.levels(certificate.stages)
    cells = ([*number_cells(level), listed(names, 6)] for level, names in levels)
    core = f"the core is {'empty' if answer.core_is_empty(game, certificate) else 'not empty'}"
    return [
        [
            f"{_TITLES.get(game.concept, game.concept)} of the {game.kind} game",
            *values_table(certificate.x),
        ],
        ["levels of excess, and the coalitions that set them", *table(cells)] * bool(levels),
        [core],
    ]


def _no_imputation(game: Game) -> list[list[str]]:
    alone = described(sum(game.worth(1 << i) for i in range(len(game.players))))
    together = described(game.worth(game.everyone))
    verb = "pay" if game.kind == "cost" else "earn"
    return [
        wrapped(
            f"The game has no imputation: the players {verb} {alone} in all on their own, and"
            f" {together} together. The prenucleolus still exists: ask for it with"
            " --concept prenucleolus."
            + " If the values are costs, say --cost."
            * (game.kind == "profit")
        )
    ]
