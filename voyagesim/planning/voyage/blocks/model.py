"""MIP(k) for a seaworthy stow, on units that may be cut at another level in each bay.

    minimise    Σ y[u,p,l], the ports p in each unit u on each leg l, and the prices in settings.py
    subject to  x[c,u] ≥ 0 places the TEU of each lot c
                x[c,u] > 0 only if y[u,p,l] = 1 for the lot's port, on each leg of its arc
                each unit's slots, tonnes and plugs, on each leg
                softly: spread, trim, cranes, heel, and the steps between neighbouring units
                b[t,l] ≥ 0 is the ballast in each tank, which trims her and costs draft

This file has the rows on x. `fixed_charge.py` adds y, and solves the model.
"""

import math

import numpy as np

from voyagesim.model.cargo.box import HIGH_CUBE_HEIGHT_M, STANDARD_HEIGHT_M
from voyagesim.model.ship.hull import Hull
from voyagesim.planning.common.program import Columns, Program
from voyagesim.planning.voyage.blocks import settings
from voyagesim.planning.voyage.blocks.lots import Figures, Held, Lots, Mask
from voyagesim.planning.voyage.blocks.settings import PRICES
from voyagesim.planning.voyage.blocks.units import Units
from voyagesim.planning.voyage.flotation import empty_moments
from voyagesim.planning.voyage.limits import View, slots_in_stacks
from voyagesim.planning.voyage.problem import Problem

_TRACE = 1e-6


class Model:
    """A column is the TEU of one lot in one unit.

    `may` says which columns there are, by lot and unit. With `in_bays`, the TEU by lot and bay that
    a coarser level chose, the model only shares each bay's cargo among its units.
    """

    def __init__(
        self,
        problem: Problem,
        lots: Lots,
        held: Held,
        units: Units,
        may: Mask,
        in_bays: Figures | None,
    ) -> None:
        self.lots, self.units, self._problem, self._held = lots, units, problem, held
        if in_bays is not None:
            may = may & (in_bays > _TRACE)[:, units.bay]
        self.lot, self.unit = np.nonzero(may)
        self.held_by_port = units.total(held.by_port)
        self.program, self._bays = Program(), problem.vessel.bays
        self._bay_teu = problem.vessel.teu / self._bays
        self.most = np.where(units.is_short[self.unit], lots.twenties[self.lot], lots.teu[self.lot])
        self.columns = self.program.add_columns(self.most, 0)
        is_flat = np.array([box.bears_nothing for box in lots.patterns])
        self.costs = PRICES.exposed / self._bay_teu * is_flat[self.lot] * units.exposure[self.unit]
        self._demand(in_bays)
        for leg in np.flatnonzero(lots.rides.any(axis=0)).tolist():
            if leg in lots.origin:  # a unit fills up only at a call that loads
                self._capacity(leg)
            if in_bays is None:
                self._along_the_hull(leg)
            if len(units.bay) > self._bays:
                self._across_the_bays(leg)
        for call in np.union1d(lots.origin, lots.destination).tolist() if in_bays is None else ():
            self._cranes(call)

    def _demand(self, in_bays: Figures | None) -> None:
        """Place each lot, or each bay's part of it."""
        amounts, part = self.lots.teu, self.lot
        if in_bays is not None:
            amounts, part = in_bays.ravel(), self.lot * self._bays + self.units.bay[self.unit]
        parts = np.unique(part)
        teu, price = amounts[parts], PRICES.unplaced / self._bay_teu
        self.program.add_rows(self.columns, parts[:, None] == part, teu, teu, price)

    def _capacity(self, leg: int) -> None:
        """Keep each unit within its slots, its weight and its plugs."""
        lots, units, held = self.lots, self.units, self._held
        free_teu = np.maximum(units.total(self._slots(leg) - held.teu[:, leg]), 0)
        for each, room in (
            (np.ones(len(lots.teu)), free_teu),
            (lots.weight_t, units.limit_t - units.total(held.weight_t[:, leg])),
            (lots.reefers, units.plugs - units.total(held.reefers[:, leg])),
        ):
            if not (use := (each * lots.rides[:, leg])[self.lot]).any():
                continue
            may_bind = np.bincount(self.unit, use * self.most, len(room)) > room
            if room is not free_teu:
                may_bind &= use.max(initial=0) * free_teu > room
            rows = np.flatnonzero(may_bind)
            factors = use * (rows[:, None] == self.unit)
            self.program.add_rows(self.columns, factors, -math.inf, np.maximum(room[rows], 0))

    def _slots(self, leg: int) -> list[int]:
        """Count each stack's TEU with the view that she should have, or a better one if need be."""
        vessel, limits = self._problem.vessel, self._problem.legs[leg - 1]
        if (hull := vessel.hull) and hull.max_blind_m:
            cargo = self._problem.table[self._problem.flows.cargo_on(leg)]
            high = np.average(cargo["high_cube"], weights=cargo["count"] * cargo["teu"])
            box_m = STANDARD_HEIGHT_M + high * (HIGH_CUBE_HEIGHT_M - STANDARD_HEIGHT_M)
            teu = self.lots.teu @ self.lots.rides[:, leg] + self._held.teu[:, leg].sum()
            draft_m = hull.draft_with_m(self._cargo_t(leg))
            for view in View(draft_m, 0, box_m), View(draft_m, 0):
                if sum(slots := slots_in_stacks(vessel, limits, view)) >= teu:
                    return slots
        return slots_in_stacks(vessel, limits)

    def _along_the_hull(self, leg: int) -> None:
        """Spread the weight over the bays, and keep the ship trimmed by the stern."""
        units, vessel, cargo_t = self.units, self._problem.vessel, self._cargo_t(leg)
        shares_t = cargo_t * (units.in_bay @ units.teu) / vessel.teu
        least_t, most_t = (shares_t * factor for factor in settings.EVEN_ENOUGH)
        self._moments(leg, units.in_bay, least_t, most_t, PRICES.uneven)
        if vessel.trim_window_t:
            self._moments(leg, units.end[None], *vessel.trim_window_t, PRICES.window)
        if vessel.hull:
            self._trim(leg, vessel.hull, cargo_t)

    def _trim(self, leg: int, hull: Hull, cargo_t: float) -> None:
        """Seek a level keel or a little by the stern. Ballast may keep her within her limits."""
        vessel, limits = self._problem.vessel, self._problem.legs[leg - 1]
        levers_m, displacement_t = self.units.x_m[None] + hull.cargo_x_m, hull.empty_t + cargo_t
        afloat = hull.particulars(displacement_t)
        level_tm = displacement_t * afloat.lcb_m - empty_moments(vessel, hull).x_tm
        spare_m = min(limits.max_draft_m, hull.load_line_m) - afloat.draft_m
        trim_m = max(0, min(settings.BY_THE_STERN_M, hull.max_trim_m or math.inf, 2 * spare_m))
        least_tm = level_tm - trim_m * displacement_t * afloat.kml_m / hull.length_m
        self._moments(leg, levers_m, least_tm, level_tm, PRICES.trim)
        if not (hull.hydrostatics or vessel.tanks):  # wall sides float near level by themselves
            return
        # Her trim, then her fore and her aft draft, as the moment that may put her by the head.
        tm_per_m, pivot = (
            displacement_t * afloat.kml_m / hull.length_m,
            afloat.lcf_m / hull.length_m,
        )
        trim_tm = tm_per_m * (hull.max_trim_m or math.inf)
        fore_tm, aft_tm = tm_per_m / (0.5 - pivot), tm_per_m / (0.5 + pivot)
        least = level_tm - np.array([trim_tm, math.inf, spare_m * aft_tm])
        most = level_tm + np.array([trim_tm, spare_m * fore_tm, math.inf])
        sinking_m = np.array([[0], [fore_tm], [-aft_tm]]) / afloat.tonnes_per_m
        tanks = self.program.add_columns(
            [tank.capacity_t for tank in vessel.tanks], -PRICES.ballast * self._bays / cargo_t
        )
        ballast = tanks, sinking_m + [tank.x_m - afloat.lcf_m for tank in vessel.tanks]
        self._moments(leg, levers_m.repeat(3, axis=0), least, most, PRICES.limit, ballast)

    def _across_the_bays(self, leg: int) -> None:
        """Keep each bay that is cut upright, and its neighbouring units near one height."""
        units, allowed = self.units, settings.STEP_ALLOWANCE_TIERS
        self._moments(leg, units.in_bay * units.y_m, 0, 0, PRICES.heel)
        if (limit_t := self._problem.vessel.side_difference_t) is not None:
            self._moments(leg, units.in_bay * units.side, -limit_t, limit_t, PRICES.window)
        now = units.steps @ units.total(self._held.teu[:, leg])
        factors = units.steps[:, self.unit] * self.lots.rides[self.lot, leg]
        self.program.add_rows(self.columns, factors, -allowed - now, allowed - now, PRICES.step)

    def _cranes(self, call: int) -> None:
        """Give no two neighbouring bays more than one crane's share of a call's moves."""
        lots, units = self.lots, self.units
        moves = lots.moves * ((lots.origin == call) | (lots.destination == call))
        held = units.total(self._held.leaving[:, call - 1])
        if call <= len(self._problem.legs):
            held += units.total(self._held.loaded[:, call])
        share = (moves @ lots.teu + held.sum()) / self._problem.cranes[call - 1]
        excess = self.program.add_columns([math.inf], -PRICES.crane / self._bay_teu)
        pairs = units.in_bay[:-1] | units.in_bay[1:]
        factors = np.column_stack([pairs[:, self.unit] * moves[self.lot], -np.ones(len(pairs))])
        self.program.add_rows(
            np.append(self.columns, excess), factors, -math.inf, share - pairs @ held
        )

    def _cargo_t(self, leg: int) -> float:
        lots = self.lots
        return float(
            lots.weight_t * lots.teu @ lots.rides[:, leg] + self._held.weight_t[:, leg].sum()
        )

    def _moments(
        self,
        leg: int,
        levers: Figures | Mask,
        least: Figures | float,
        most: Figures | float,
        price: float,
        ballast: tuple[Columns, Figures] | None = None,
    ) -> None:
        """Hold sums of weights times levers within ranges. `levers` goes by row and unit."""
        now = levers @ self.units.total(self._held.weight_t[:, leg])
        factors = levers[:, self.unit] * (self.lots.weight_t * self.lots.rides[:, leg])[self.lot]
        price *= self._bays / self._cargo_t(leg)
        columns = self.columns
        if ballast:
            columns, factors = np.append(columns, ballast[0]), np.hstack([factors, ballast[1]])
        self.program.add_rows(columns, factors, least - now, most - now, price)
