"""voyagesim bench, with one command for each suite."""

import typer

from voyagesim.cli.bench import master, soak, voyages

app = typer.Typer(rich_markup_mode=None)
app.callback(invoke_without_command=True)(master.master)
app.command(help="Our solvers beside the published MIP.")(master.master)
app.command()(master.hard)
app.command()(voyages.voyages)
app.command()(voyages.rivers)
app.command()(voyages.first_run)
app.command()(voyages.stress)
app.command()(voyages.keep)
app.command()(voyages.design)
app.command()(voyages.full_ships)
app.command()(soak.soak)
