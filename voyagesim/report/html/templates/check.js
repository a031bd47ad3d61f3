// Shows the one stow that was checked, fitted to the screen or to paper.

const checked = Number(byId("departures").dataset.number);
const drawIn = (room) => byId("departures").replaceChildren(drawDeparture(checked, room));
const refit = () => drawIn(onScreen());
window.onbeforeprint = () => {
  window.onresize = null;
  drawIn(PAPER);
};
window.onafterprint = () => {
  window.onresize = refit;
  refit();
};
window.onresize = refit;
refit();
