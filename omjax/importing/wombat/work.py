"""The failures and maintenance tasks of WOMBAT's subassemblies, as `failures` and `service`."""

import math
from collections.abc import Iterator
from typing import Any

from omjax.errors import quoted
from omjax.importing.wombat.entries import Entry
from omjax.importing.wombat.layout import Asset
from omjax.importing.wombat.project import Project, free_name
from omjax.importing.wombat.vessels import Vessels
from omjax.scenario.schema import HOURS_PER_YEAR

_OF_A_SYSTEM = ("capacity_kw", "capex_kw", "power_curve")
_BASIS_H = {"days": 24.0, "months": HOURS_PER_YEAR / 12, "years": HOURS_PER_YEAR}
_SHAPES = (0.5, 10)


class Work:
    """Both sections, by name."""

    def __init__(self, project: Project, assets: list[Asset], vessels: Vessels) -> None:
        self._project, self._vessels = project, vessels
        self._turbines = sum(asset.number for asset in assets if asset.kind == "turbine")
        self.failures: dict[str, dict[str, Any]] = {}
        self.service: dict[str, dict[str, Any]] = {}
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

    def _share(self, asset: Asset) -> float:
        """Of the farm's turbines, for one kind among several."""
        return asset.number / self._turbines if asset.kind == "turbine" else 1.0

    def _job(self, asset: Asset, entry: Entry, hours_key: str) -> tuple[str, dict[str, Any]]:
        """A name, and the keys that failures and services share. `priority` is WOMBAT's level until all are read."""
        name = free_name(entry.text("description", hours_key.removesuffix("_h")), {**self.failures, **self.service})
        capabilities, materials = entry.codes("service_equipment"), entry.amount("materials")
        if not capabilities:
            raise entry.error("service_equipment", "it lists none.")
        first, *others = self._vessels.serving(capabilities)
        kind = self._vessels.kinds[first]
        job: dict[str, Any] = {hours_key: entry.amount("time"), "technicians": kind.crew, "vessel": first}
        if "TOW" in capabilities and kind.towing_h:
            job[hours_key] += round(kind.towing_h, 2)
            self._project.note(
                "Approximated: a repair in port is done at the farm, with the tug and the hours of towing.", name
            )
        if others and "hire" not in self._vessels.kinds[others[0]].keys:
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
        if asset.kind != "turbine":
            job |= {"units": asset.number, "turbines_stopped": round(asset.turbines_behind, 4)}
        if "cable" in asset.kind and asset.number > 1:
            self._project.note(
                "Approximated: each cable cuts off the mean number of turbines behind those of its kind."
            )
        return name, job

    def _add_failure(self, asset: Asset, entry: Entry) -> None:
        scale, shape, note = entry.amount("scale"), entry.amount("shape"), self._project.note
        if not scale and not shape:
            entry.skip(*entry.data)
            return
        if not scale or shape < 0.01:
            raise entry.error("shape" if scale else "scale", "it must be above 0, unless both scale and shape are 0.")
        name, job = self._job(asset, entry, "repair_h")
        rate = self._share(asset) / (scale * math.gamma(1 + 1 / shape))
        job = {"rate_per_year": float(f"{rate:.6g}")} | job
        if (loss := entry.amount("operation_reduction")) != 1:
            job["power_loss"] = loss
        if shape != 1 and _SHAPES[0] <= shape <= _SHAPES[1] and self._share(asset) == 1:
            job["weibull_shape"] = shape
        elif shape != 1:
            note("Approximated: a Weibull life becomes a constant rate with the same mean.", name)
        if entry.flag("replacement"):
            note("Left out: that a replacement renews its whole subassembly, and cancels its other open jobs.", name)
        if loss < 1:
            note("Approximated: a turbine that runs with a fault stops only for the hours of work, not between shifts.")
        self.failures[name] = job

    def _add_service(self, asset: Asset, entry: Entry) -> None:
        frequency, note = entry.amount("frequency"), self._project.note
        if not frequency:
            entry.skip(*entry.data)
            return
        if (basis := entry.text("frequency_basis", "days").strip().lower().removeprefix("date-")) not in _BASIS_H:
            raise entry.error("frequency_basis", f"expected days, months or years, but found {quoted(basis)}.")
        name, job = self._job(asset, entry, "duration_h")
        self.service[name] = {"interval_h": round(frequency * _BASIS_H[basis] / self._share(asset), 2)} | job
        if entry.amount("operation_reduction", 0):
            note("Left out: the loss of power while a service waits.", name)
        note(
            "Approximated: a service is due at the start of each interval, and stops its turbine only while a crew is "
            "on it. In WOMBAT it is due at the end, in running time, and the turbine stays stopped between shifts."
        )


def _parts(asset: Asset) -> Iterator[Entry]:
    """A cable is one subassembly. A turbine or a substation has several."""
    if "cable" in asset.kind:
        yield asset.entry
    else:
        asset.entry.skip(*_OF_A_SYSTEM)
        yield from (asset.entry.within(key) for key in asset.entry.data if key not in _OF_A_SYSTEM)
