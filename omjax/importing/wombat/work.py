"""The failures and maintenance tasks of WOMBAT's subassemblies, as `failures` and `service`."""

import math
from collections.abc import Iterator
from typing import Any

from omjax.importing.imported import free_name
from omjax.importing.wombat.due import due_hours
from omjax.importing.wombat.entries import Entry
from omjax.importing.wombat.layout import Asset
from omjax.importing.wombat.project import Project
from omjax.importing.wombat.vessels import Vessels

_OF_A_SYSTEM = ("capacity_kw", "capex_kw", "power_curve")
_SHAPES = (0.5, 10)


class Work:
    """Both sections, by name."""

    def __init__(self, project: Project, assets: list[Asset], vessels: Vessels, first_year: int) -> None:
        self._project, self._vessels, self._first_year = project, vessels, first_year
        self.failures: dict[str, dict[str, Any]] = {}
        self.service: dict[str, dict[str, Any]] = {}
        self.tows: list[dict[str, Any]] = []
        """The jobs of both that are done in port."""
        for asset in assets:
            for part in _parts(asset):
                part.skip("name")
                for entry in part.listed("failures"):
                    self._add_failure(asset, entry)
                for entry in part.listed("maintenance"):
                    self._add_service(asset, entry)
        jobs = [*self.failures.values(), *self.service.values()]
        levels = sorted({job["priority"] for job in jobs}, reverse=True)
        for job in jobs:
            job["priority"] = 1 + levels.index(job["priority"])

    def _job(self, asset: Asset, entry: Entry, hours_key: str) -> tuple[str, dict[str, Any]]:
        """A name, and the keys that failures and services share. `priority` is WOMBAT's level until all are read."""
        name = free_name(entry.text("description", hours_key.removesuffix("_h")), {**self.failures, **self.service})
        capabilities, materials = entry.codes("service_equipment"), entry.amount("materials")
        if not capabilities:
            raise entry.error("service_equipment", "it lists none.")
        first, *others = self._vessels.serving(capabilities)
        kind = self._vessels.kinds[first]
        job: dict[str, Any] = {hours_key: entry.amount("time"), "technicians": kind.crew, "vessel": first}
        if "TOW" in capabilities and "TOW" in kind.capabilities:
            job |= {"location": "port", "mounting_h": kind.mounting_h}
            self.tows.append(job)
        others = [other for other in others if self._vessels.kinds[other].keys.get("helps") != first]
        if others and not self._vessels.kinds[others[0]].is_hired:
            job["backup"] = others[0]
        if others:
            self._project.note(
                "Approximated: of several kinds of vessel that can do a job, one does it. A second on permanent hire "
                "goes only when that one cannot.",
                name,
            )
        job |= {
            "parts_cost": round(materials * asset.value if materials <= 1 else materials, 2),
            "priority": entry.number("level", 0),
        }
        job |= {"asset": asset.kind} if asset.kind != "turbine" else {}
        job |= {"applies_to": list(asset.applies_to)} if asset.applies_to else {}
        return name, job

    def _add_failure(self, asset: Asset, entry: Entry) -> None:
        scale, shape, note = entry.amount("scale"), entry.amount("shape"), self._project.note
        if not scale and not shape:
            entry.skip(*entry.data)
            return
        if not scale or shape < 0.01:
            raise entry.error("shape" if scale else "scale", "it must be above 0, unless both scale and shape are 0.")
        name, job = self._job(asset, entry, "repair_h")
        rate = 1 / (scale * math.gamma(1 + 1 / shape))
        job["rate_per_year"] = float(f"{rate:.6g}")
        if (loss := entry.amount("operation_reduction")) != 1:
            job |= {"power_loss": loss} | _while_worked_on(asset)
        if "cable" in asset.kind and 0 < loss < 1:
            note("Left out, as WOMBAT leaves it out: a cable's operation_reduction below 1. No turbine stops.", name)
        if shape != 1 and _SHAPES[0] <= shape <= _SHAPES[1]:
            job["weibull_shape"] = shape
        elif shape != 1:
            note("Approximated: a Weibull life becomes a constant rate with the same mean.", name)
        if entry.flag("replacement"):
            note("Left out: that a replacement renews its whole subassembly, and cancels its other open jobs.", name)
        self.failures[name] = job

    def _add_service(self, asset: Asset, entry: Entry) -> None:
        if entry.amount("frequency") < 1:
            entry.skip(*entry.data)
            return
        interval_h, first_h = due_hours(entry, self._project.config, self._first_year)
        name, job = self._job(asset, entry, "duration_h")
        job |= {"interval_h": round(interval_h, 2), "first_due_h": round(first_h, 2)} | _while_worked_on(asset)
        self.service[name] = job
        if entry.amount("operation_reduction", 0):
            self._project.note("Left out: the loss of power while a service waits.", name)
        if "date" not in entry.text("frequency_basis", "").lower():
            self._project.note(
                "Approximated: a service falls due by the calendar. WOMBAT's clock for it pauses during repairs.", name
            )


def _while_worked_on(asset: Asset) -> dict[str, Any]:
    """WOMBAT stops a turbine or a substation from the start of a job to its end. Work on a cable stops nothing."""
    return {"turbines_stopped": 0} if "cable" in asset.kind else {"stays_stopped": True}


def _parts(asset: Asset) -> Iterator[Entry]:
    """A cable is one subassembly. A turbine or a substation has several."""
    if "cable" in asset.kind:
        yield asset.entry
    else:
        asset.entry.skip(*_OF_A_SYSTEM)
        yield from (asset.entry.within(key) for key in asset.entry.data if key not in _OF_A_SYSTEM)
