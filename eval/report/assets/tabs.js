// Shows the part whose button was pressed.
document.querySelectorAll(".tabs").forEach((tabs) => {
  const buttons = [...tabs.firstElementChild.children], pages = [...tabs.children].slice(1);
  buttons.forEach((button, chosen) => button.addEventListener("click", () => pages.forEach((page, i) => {
    page.hidden = i !== chosen;
    buttons[i].setAttribute("aria-pressed", i === chosen);
  })));
});
