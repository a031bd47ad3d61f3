// Shows one departure at a time, and all of them on paper.

const MOST_PRINTED = 24; // a longer voyage prints only the departure on show
let shown = 0;

function show(number) {
  shown = Math.min(Math.max(number, 0), calls.length - 1);
  byId("slider").value = byId("call").selectedIndex = shown;
  byId("previous").disabled = shown === 0;
  byId("next").disabled = shown === calls.length - 1;
  byId("tip").hidden = true;
  byId("departures").replaceChildren(drawDeparture(shown, onScreen()));
}

byId("previous").onclick = () => show(shown - 1);
byId("next").onclick = () => show(shown + 1);
byId("call").onchange = ({ target }) => show(target.selectedIndex);
byId("slider").oninput = ({ target }) => show(target.valueAsNumber);
document.onclick = ({ target }) => {
  if (target.dataset.call) show(Number(target.dataset.call));
};
document.onkeydown = ({ key, target, altKey, metaKey }) => {
  const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
  if (step && !altKey && !metaKey && !target.matches("input, select")) show(shown + step);
};
const refit = () => show(shown);
window.onbeforeprint = () => {
  const laden = calls.length > MOST_PRINTED ? [] : [...calls.keys()].filter((n) => boxesLeaving(n).length);
  window.onresize = null;
  byId("departures").replaceChildren(...(laden.length ? laden : [shown]).map((n) => drawDeparture(n, PAPER)));
};
window.onafterprint = () => {
  window.onresize = refit;
  refit();
};
window.onresize = refit;
show(0);
