"""What each KPI is called, and how its figure is written."""

GROUPS = {  # title: {field: (label, format)}
    "Cargo": {
        "offered_teu": ("TEU offered", ",.0f"),
        "carried_teu": ("TEU carried", ",.0f"),
        "rolled_teu": ("TEU rolled", ",.0f"),
        "lost_teu": ("TEU withdrawn", ",.0f"),
        "backlog_teu": ("TEU still waiting", ",.0f"),
        "mean_wait_days": ("Days a rolled box waits", ",.1f"),
        "mean_transit_days": ("Days from offer to delivery", ",.1f"),
        "carried_t": ("Tonnes carried", ",.0f"),
        "restows": ("Restows", ",.0f"),
        "moves": ("Crane moves", ",.0f"),
        "teu_km": ("TEU-km", ",.0f"),
    },
    "The ship": {
        "violations": ("Violations", ",.0f"),
        "slot_utilisation": ("Slot utilisation", ".1%"),
        "max_side_difference_t": ("Worst heel, t", ",.1f"),
        "min_trim_t": ("Least trim, t", ",.1f"),
        "max_trim_t": ("Most trim, t", ",.1f"),
        "max_draft_m": ("Deepest draft, m", ".2f"),
        "min_draft_margin_m": ("Least draft to spare, m", ".2f"),
        "min_gm_m": ("Least GM, m", ".2f"),
    },
    "Time and fuel": {
        "hours": ("Hours", ",.1f"),
        "sailing_h": ("Hours sailing", ",.1f"),
        "waiting_h": ("Hours waiting", ",.1f"),
        "working_h": ("Hours working", ",.1f"),
        "round_trip_h": ("Round trip, h", ",.1f"),
        "punctuality": ("Punctuality", ".0%"),
        "fuel_t": ("Fuel, t", ",.1f"),
        "co2_t": ("CO2, t", ",.1f"),
    },
    "Good practice": {
        "on_empties": ("Laden on empties", ".1%"),
        "top_heavy": ("Heavy on light", ".1%"),
        "towers": ("Lone towers", ".1%"),
        "uneven": ("Uneven along the hull", ".1%"),
        "mean_list_deg": ("Mean list, degrees", ".2f"),
        "crane_excess": ("Crane time lost", ".1%"),
    },
    "Money": {
        "revenue": ("Revenue", ",.0f"),
        "cost": ("Cost", ",.0f"),
        "profit": ("Profit", ",.0f"),
        "cost_per_teu": ("Cost a TEU", ",.0f"),
    },
    "Cost by kind": {
        "ship_cost": ("Cost of ship time", ",.0f"),
        "fuel_cost": ("Cost of fuel", ",.0f"),
        "move_cost": ("Cost of moves", ",.0f"),
        "call_cost": ("Cost of calls", ",.0f"),
        "lock_cost": ("Cost of locks", ",.0f"),
        "rolled_cost": ("Cost of rolls", ",.0f"),
        "waiting_cost": ("Cost of waiting", ",.0f"),
    },
}
LABELS = {name: label for group in GROUPS.values() for name, label in group.items()}
LABELS["unit_occupancy"] = "Unit occupancy", ".1%"  # it stands with the planner's account
