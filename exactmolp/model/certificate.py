"""The certificate of each outcome, and its JSON form. docs/certificate.md is the specification."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, ClassVar, Literal

from exactmolp.model.errors import InputError, quoted, require_choice, require_known_keys
from exactmolp.model.numbers import exact_text, short_text, to_fraction
from exactmolp.model.values import Values, as_text

FORMAT = "exactmolp-certificate"
VERSION = 1

Status = Literal["optimal", "infeasible", "unbounded"]


@dataclass(frozen=True, repr=False)
class Stage:
    """A level and its dual: τ on free objectives, y on `rows`, μ on objectives `pinned` earlier."""

    level: Fraction
    tau: Values
    rows: Values
    pinned: Values

    @property
    def pins(self) -> tuple[str, ...]:
        """Π, the objectives that this stage pins."""
        return tuple(name for name, weight in self.tau.items() if weight > 0)

    def to_dict(self) -> dict[str, Any]:
        return {
            "level": exact_text(self.level),
            "tau": as_text(self.tau),
            "rows": as_text(self.rows),
            "pinned": as_text(self.pinned),
        }

    def __repr__(self) -> str:
        return (
            f"Stage(level={short_text(self.level)}, tau={self.tau},"
            f" rows={self.rows}, pinned={self.pinned})"
        )


class _Document:
    status: ClassVar[Status]

    def to_dict(self) -> dict[str, Any]:
        """The certificate as plain data for JSON."""
        return {"format": FORMAT, "version": VERSION, "status": self.status}

    def to_json(self) -> str:
        return json.dumps(self.to_dict(), indent=1) + "\n"


@dataclass(frozen=True)
class OptimalCertificate(_Document):
    status: ClassVar[Status] = "optimal"
    x: Values
    stages: tuple[Stage, ...]

    def to_dict(self) -> dict[str, Any]:
        stages = [stage.to_dict() for stage in self.stages]
        return super().to_dict() | {"x": as_text(self.x), "stages": stages}


@dataclass(frozen=True)
class InfeasibleCertificate(_Document):
    status: ClassVar[Status] = "infeasible"
    rows: Values

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {"rows": as_text(self.rows)}


@dataclass(frozen=True)
class UnboundedCertificate(_Document):
    status: ClassVar[Status] = "unbounded"
    x: Values
    ray: Values

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {"x": as_text(self.x), "ray": as_text(self.ray)}


Certificate = OptimalCertificate | InfeasibleCertificate | UnboundedCertificate

_KEYS = {"optimal": ("x", "stages"), "infeasible": ("rows",), "unbounded": ("x", "ray")}


def certificate_from_dict(data: Any) -> Certificate:
    """Check the shape only. Whether the certificate proves anything is the verifier's question."""
    if not isinstance(data, Mapping):
        raise InputError("a certificate is a JSON object")
    if "format" not in data and "status" not in data:
        raise InputError(f'this is not a certificate: it has no "format": "{FORMAT}"')
    header = ("format", "version", "status")
    require_known_keys("the certificate", data, (*header, "x", "stages", "rows", "ray"))
    _require_keys("the certificate", data, header)
    require_choice("the certificate's format", data["format"], (FORMAT,))
    if type(data["version"]) is not int or data["version"] != VERSION:
        version = quoted(data["version"])
        raise InputError(f"certificate version {version} is unknown; this release reads {VERSION}")
    status = data["status"]
    require_choice("the certificate's status", status, tuple(_KEYS))
    require_known_keys(f"an {status} certificate", data, header + _KEYS[status])
    if status == "infeasible":
        return InfeasibleCertificate(_values(data, "rows"))
    if status == "unbounded":
        return UnboundedCertificate(_values(data, "x"), _values(data, "ray"))
    stages = data.get("stages", [])
    if not isinstance(stages, list | tuple):
        raise InputError("the certificate's stages must be a list")
    return OptimalCertificate(
        _values(data, "x"),
        tuple(_stage(stage, f"stage {number}") for number, stage in enumerate(stages, 1)),
    )


def _stage(data: Any, where: str) -> Stage:
    if not isinstance(data, Mapping):
        raise InputError(f"{where} must be a JSON object")
    require_known_keys(where, data, ("level", "tau", "rows", "pinned"))
    _require_keys(where, data, ("level",))
    return Stage(
        _number(data["level"], f"{where}, level"),
        *(_values(data, key, f"{where}, ") for key in ("tau", "rows", "pinned")),
    )


def _require_keys(where: str, data: Mapping[str, Any], keys: tuple[str, ...]) -> None:
    for key in keys:
        if key not in data:
            raise InputError(f"{where} has no {quoted(key)}")


def _values(data: Mapping[str, Any], key: str, prefix: str = "") -> Values:
    entries = data.get(key, {})
    if not isinstance(entries, Mapping) or not all(isinstance(name, str) for name in entries):
        raise InputError(f"{prefix}{key} must map names to numbers")
    return Values(
        (name, _number(entry, f"{prefix}{key}[{quoted(name)}]")) for name, entry in entries.items()
    )


def _number(value: Any, where: str) -> Fraction:
    try:
        return to_fraction(value)
    except InputError as error:
        raise InputError(f"{where}: {error.cause}") from None
