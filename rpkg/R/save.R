#' Save a table, a plot or a scenario
#'
#' A data frame is saved as CSV with all its digits. Text that a spreadsheet would run as a formula gets
#' a leading apostrophe. A plot is saved as PDF, SVG or PNG, with its caption wrapped to its width. A scenario
#' is saved as a JSON file, which `sw_load()`, [sw_study()] and the command line read.
#'
#' @param x A data frame, a plot, or the result of [sw_scenario()].
#' @param file The path. Its extension gives the format.
#' @param width,height A plot's size in inches. By default the height suits the number of rows or panels.
#' @param dpi The pixels in an inch of a PNG file.
#' @return `sw_save()` gives the path, invisibly, and `sw_load()` the scenario.
#' @examples
#' fit <- sw_fit(y ~ 1, sw_read(sw_example("recruitment")))
#' sw_save(sw_effect(fit), tempfile(fileext = ".csv"))
#' sw_save(plot(fit), tempfile(fileext = ".pdf"))
#'
#' scenario <- sw_scenario(sw_design(12, 5), size = 30, icc = 0.05, cac = 0.8, effect = 0.3)
#' sw_load(sw_save(scenario, tempfile(fileext = ".json")))
#' @export
sw_save <- function(x, file, width = 8.5, height = NULL, dpi = 300) {
  path <- check_writable(file)
  if (inherits(x, "ggplot")) {
    check_extension(file, c("pdf", "svg", "png"), "A plot")
    if (is.null(height)) height <- suitable_height(x)
    size <- c(check_number(width), check_number(height), check_number(dpi))
    if (!all(size > 0 & size <= c(100, 100, 1200))) {
      fail("Give a `width` and a `height` of up to 100 inches, and a `dpi` of up to 1200.")
    }
    draw_files(x, path, width, height, dpi)
    return(invisible(file))
  }
  if (!missing(width) || !missing(height) || !missing(dpi)) fail("Only a plot has a size. Leave it out.")
  if (inherits(x, "sw_scenario")) {
    check_extension(file, "json", "A scenario")
    write_scenario(x, path)
  } else {
    if (!is.data.frame(x)) fail("`x` is ", shown(x), ". Give a data frame, a plot or a scenario.")
    check_extension(file, "csv", "A table")
    write_csv(x, path)
  }
  invisible(file)
}

#' @rdname sw_save
#' @export
sw_load <- function(file) {
  read_scenario(check_path(file))
}

check_writable <- function(file, name = deparse1(substitute(file))) {
  path <- check_path(file, name)
  if (!dir.exists(dirname(path)) || dir.exists(path)) {
    fail("Cannot write '", file, "'. Name a file in a folder that exists.")
  }
  path
}

extension_of <- function(file) tolower(tools::file_ext(file))

check_extension <- function(file, allowed, what) {
  if (!extension_of(file) %in% allowed) {
    fail(what, " cannot be written as '", basename(file), "'. End the name in ", toString(paste0(".", allowed)), ".")
  }
}

# The core's writer keeps text from running as a spreadsheet's formula.
write_csv <- function(table, file) {
  column <- function(x, name) as_column(if (is.numeric(x)) as.double(x) else as.character(x), name)
  columns <- unname(Map(column, as.list(table), names(table)))
  ask_java("export.csv", list(file = check_path(file), columns = columns), slow = FALSE)
}

wrap_caption <- function(plot, inches) {
  lines <- strsplit(c(plot$labels$caption, character()), "\n", fixed = TRUE)
  if (length(lines) > 0) plot$labels$caption <- paste(strwrap(lines[[1]], 14 * inches - 4), collapse = "\n")
  plot
}

# Cairo can draw any cluster's name, which the plain PDF device cannot. svglite keeps text as text.
vector_device <- function(format) {
  if (format == "svg" && requireNamespace("svglite", quietly = TRUE)) return(svglite::svglite)
  if (capabilities("cairo")) return(if (format == "svg") grDevices::svg else grDevices::cairo_pdf)
  if (format == "pdf") grDevices::pdf
}

open_device <- function(file, width, height, dpi) {
  format <- extension_of(file)
  # Devices read a file's name as a format for the page number.
  name <- gsub("%", "%%", file, fixed = TRUE)
  if (format == "png") return(grDevices::png(name, width, height, units = "in", res = dpi))
  device <- vector_device(format)
  if (is.null(device)) require_package("svglite", "An SVG file")
  device(name, width = width, height = height)
}

# Draws a plot in each file, by its extension, and lays it out only once.
draw_files <- function(plot, files, width, height, dpi) {
  earlier <- grDevices::dev.cur()
  draw <- function(table, file) {
    open_device(file, width, height, dpi)
    on.exit({
      grDevices::dev.off()
      if (earlier > 1) grDevices::dev.set(earlier)
    })
    if (is.null(table)) table <- ggplot2::ggplotGrob(wrap_caption(plot, width))
    grid::grid.draw(table, recording = FALSE)
    table
  }
  Reduce(draw, files, NULL)
}
