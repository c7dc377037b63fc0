const slider = document.querySelector("#slices input");
const slices = document.querySelectorAll("#slices .slice");
slider.addEventListener("input", () => {
  slices.forEach((slice, n) => { slice.hidden = n !== slider.valueAsNumber; });
  document.querySelector("#slices output").textContent = slices[slider.valueAsNumber].dataset.place;
});
