// The page holds every view. An element with data-state="1 3", say, is shown while the control
// named "state" has one of those values.
const controls = document.querySelector("form");

function showChosen() {
  const chosen = new FormData(controls);
  const matches = ([name, values]) =>
    !controls.elements[name] || chosen.getAll(name).some((one) => values.split(" ").includes(one));
  for (const element of document.querySelectorAll("[data-state], [data-area], [data-policy], [data-options]")) {
    element.toggleAttribute("hidden", !Object.entries(element.dataset).every(matches));
  }
}

if (controls) {
  controls.hidden = false;
  controls.addEventListener("change", showChosen);
  // A browser may restore the controls when the reader comes back to the page.
  addEventListener("pageshow", showChosen);
}
