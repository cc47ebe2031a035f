"""From a claim to its verdict."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

from exactmolp.analysis.answer import is_plain_lp
from exactmolp.analysis.audit import distances
from exactmolp.analysis.audit.rounding import rounding_of
from exactmolp.analysis.audit.stated import DualAuditor, audit_values
from exactmolp.analysis.audit.tolerance import Sizes, choose_tolerance, unit_of
from exactmolp.analysis.audit.verdict import Verdict, Word
from exactmolp.analysis.pareto import pareto
from exactmolp.model.certificate import OptimalCertificate
from exactmolp.model.claim import Claim
from exactmolp.model.errors import InputError
from exactmolp.model.game import Game, Model
from exactmolp.model.numbers import ZERO
from exactmolp.model.values import Values
from exactmolp.simplex.watch import Watch
from exactmolp.solver.options import Options
from exactmolp.solver.proving import prove
from exactmolp.verifier.verification import require
from exactmolp.verifier.witnesses import verify_better, verify_other_optimum

MOST_PLAYERS_FOR_PARETO = 10


def judge(model: Model, claim: Claim, tol: Any, options: Options, watch: Watch) -> Verdict:
    tolerance, notes = choose_tolerance(tol, claim)
    if claim.status == "optimal" and claim.x is None:
        raise InputError("the solution claims an optimum but gives no point")
    certificate = prove(model, options, watch)
    word: Word = "exact" if certificate.status in claim.status.split("_or_") else "wrong_status"
    verdict = Verdict(model, word, claim.status, certificate, tolerance)
    if claim.status != "optimal" or claim.x is None:
        return verdict

    watch.report("judging the claim")
    point = Values(zip((variable.name for variable in model.variables), claim.x, strict=True))
    unit = unit_of(
        list(certificate.x.values()) if isinstance(certificate, OptimalCertificate) else []
    )
    sizes = Sizes(claim.x, unit)
    audits = list(audit_values(model, claim, sizes, tolerance))
    verdict = replace(verdict, violations=distances.violations_of(model, point, sizes))
    if isinstance(certificate, OptimalCertificate):
        verdict = _against_optimum(verdict, certificate, point, unit)
        if is_plain_lp(model):
            audits += DualAuditor(model, certificate, tolerance).audits(claim)
        if not verdict and (rounding := rounding_of(model, certificate, claim.x, options, watch)):
            notes.append(f"The claim is just an exact answer rounded to {rounding}.")
            verdict = replace(verdict, is_rounded_answer=True)
    verdict = replace(verdict, audits=tuple(audits), notes=tuple(notes))
    return _with_pareto(verdict, point, options, watch)


def _against_optimum(
    verdict: Verdict, certificate: OptimalCertificate, point: Values, unit: Fraction
) -> Verdict:
    x, best, tolerance = list(point.values()), list(certificate.x.values()), verdict.tolerance
    problem = distances.comparable_problem(verdict.problem, certificate, x)
    gaps = () if problem is None else distances.gaps_of(problem, x, best, unit)
    verdict = replace(verdict, gaps=gaps)
    if verdict.violations and verdict.violations[0].relative > tolerance:
        return replace(verdict, verdict="violates")
    if problem is not None and gaps and gaps[0].relative > tolerance:
        noise = max((abs(gap.amount) for gap in gaps if gap.relative <= tolerance), default=ZERO)
        loss = distances.first_loss(problem, x, best, noise)
        if loss is not None:
            require(verify_better(problem, certificate.x, point, loss.place - 1))
        return replace(verdict, verdict="suboptimal", loss=loss)
    if verdict.violations or gaps:
        return replace(verdict, verdict="close")
    require(verify_other_optimum(verdict.problem, certificate, point))
    return verdict


def _with_pareto(verdict: Verdict, point: Values, options: Options, watch: Watch) -> Verdict:
    problem = verdict.problem
    if isinstance(problem, Game):
        if len(problem.players) > MOST_PLAYERS_FOR_PARETO:
            return verdict
        if not any(map(problem.has_excess, range(problem.everyone))):
            return verdict
        problem = problem.to_problem()
    if len(problem.objectives) == 1:
        return verdict
    if verdict.violations:
        note = "Pareto optimality is not judged, because the point is not exactly feasible."
        return replace(verdict, notes=(*verdict.notes, note))
    return replace(verdict, pareto=pareto(problem, point, options, watch))
