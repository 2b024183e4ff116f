// A click on a column's name sorts by the ranks of its cells; missing ones come last.
for (const table of document.querySelectorAll("table")) {
  const headers = [...table.tHead.rows[0].cells];
  headers.forEach((header, column) => header.addEventListener("click", () => {
    const sign = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    headers.forEach((other) => other.removeAttribute("aria-sort"));
    header.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    const body = table.tBodies[0];
    const rows = [...body.rows].map((row) => ({ row, rank: Number(row.cells[column].dataset.rank) }));
    rows.sort((a, b) => (a.rank < 0) - (b.rank < 0) || sign * (a.rank - b.rank));
    body.replaceChildren();
    rows.forEach(({ row }) => body.append(row));
  }));
}

// A long table shows its first rows until the reader asks for all. Without scripts, and in print, it is whole.
for (const holder of document.querySelectorAll(".table")) {
  const rows = holder.querySelector("tbody").rows.length, longestUnfolded = 15;
  if (rows <= longestUnfolded) continue;
  const button = Object.assign(document.createElement("button"), { className: "more unfold" });
  button.onclick = () => {
    const folded = holder.classList.toggle("folded");
    button.textContent = folded ? `Show all ${rows} rows` : "Show the first 10 rows";
    button.setAttribute("aria-expanded", !folded);
  };
  button.onclick();
  holder.after(button);
}
