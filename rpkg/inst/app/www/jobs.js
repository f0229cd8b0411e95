// Shows each long job, with a button that cancels it.
Shiny.addCustomMessageHandler("job", (job) => {
  const id = `job-${job.name}`;
  let row = document.getElementById(id);
  if (job.ended) return row?.remove();
  if (!row) {
    const cancel = $("<button>", { class: "btn btn-default btn-sm", text: "Cancel" })
      .on("click", () => fetch(`${job.cancel}&job=${encodeURIComponent(job.name)}`, { cache: "no-store" }));
    const bar = $("<progress>", { max: 100, "aria-label": job.label });
    [row] = $("<div>", { id, class: "job" }).append($("<span>").text(job.label), bar, cancel).appendTo("#jobs");
  }
  if (job.percent > 0) row.querySelector("progress").value = job.percent;
});
