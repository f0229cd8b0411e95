# What R users and shell scripts rely on, as lines of text, and how a later version may differ.

# Each exported function and S3 method of the ctwedge that is installed.
describe_r <- function() {
  space <- asNamespace("ctwedge")
  methods <- getNamespaceInfo(space, "S3methods")
  exports <- sort(getNamespaceExports(space), method = "radix")
  functions <- c(lapply(exports, getExportedValue, ns = space), mget(methods[, 3], space))
  names <- c(exports, paste(methods[, 1], methods[, 2], sep = "."))
  paste(names, vapply(functions, function(f) gsub("\\s+", " ", deparse1(args(f), width.cutoff = 500)), ""))
}

# The released lines that a call could no longer rely on. New arguments go last, or before the dots.
r_breaks <- function(released, current) {
  signatures <- function(lines) {
    signature <- function(line) vapply(as.list(formals(eval(str2lang(sub("^\\S+ ", "", line))))), deparse1, "")
    stats::setNames(lapply(lines, signature), sub(" .*", "", lines))
  }
  kept <- function(old, new) {
    by_position <- names(old)[cumsum(names(old) == "...") == 0]
    defaults <- old[nzchar(old)]
    added <- new[!names(new) %in% c(names(old), "...")]
    !is.null(new) && all(names(old) %in% names(new)) && all(names(new)[seq_along(by_position)] == by_position) &&
      all(new[names(defaults)] == defaults) && all(nzchar(added))
  }
  old <- signatures(released)
  released[!mapply(kept, old, signatures(current)[names(old)])]
}

# Each subcommand, and each flag in its help. An equals sign marks a flag that takes a value.
describe_command <- function(program) {
  found <- function(lines, pattern) unlist(regmatches(lines, gregexpr(pattern, lines, perl = TRUE)))
  help <- function(...) system2(program, c(..., "--help"), stdout = TRUE)
  top <- help()
  commands <- found(top[-seq_len(match("Commands:", top))], "^  \\K[a-z-]+")
  flags <- "^(  -\\w, | {6})\\K--[\\w-]+=?"
  c(commands, unlist(lapply(commands, function(name) paste(name, found(help(name), flags)))))
}
