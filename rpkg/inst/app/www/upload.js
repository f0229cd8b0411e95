// Shiny refuses a file that is too large without telling the server, which would then keep showing
// the earlier data.
$(document).on("change", "#file", (event) => {
  const file = event.target.files[0];
  if (file) Shiny.setInputValue("picked", file.size, { priority: "event" });
});
