# Tests the laws that every model obeys, on random trials under random combinations of options.
#   Rscript tests/laws/run.R [cases=500] [first=1] [law=NAME,NAME] [keep=FILE.rds]
# Run it from the project's folder. A case's number is its seed. `keep` saves the last case's inputs, for a closer look.

suppressMessages(library(ctwedge))
for (part in c("verdicts", "options", "trials", "invariance", "derived", "front-ends")) {
  source(file.path("tests/laws", paste0(part, ".R")))
}

# How often each law comes up. The slow ones come up least.
shares <- c(
  representation = 14, units = 14, labels = 10, design_order = 1, filter = 10, update_fit = 8, update_scenario = 8,
  prediction = 10, emmeans = 2, calibration = 8, round_trip = 5, refit = 1, truth = 0.5, advice = 8,
  margin = 5, results = 5, command_line = 0.1, report = 0.05
)

settings <- list(cases = "500", first = "1", law = paste(names(shares), collapse = ","), keep = "")
for (argument in strsplit(commandArgs(TRUE), "=", fixed = TRUE)) {
  settings[[match.arg(argument[1], names(settings))]] <- argument[2]
}
shares <- shares[match.arg(strsplit(settings$law, ",")[[1]], names(shares), several.ok = TRUE)]
seeds <- as.integer(settings$first) + seq_len(as.integer(settings$cases)) - 1

# Every law comes up twice at the start. Steps of the golden ratio then keep to the shares.
laws <- names(shares)[findInterval((seeds * (sqrt(5) - 1) / 2) %% 1, cumsum(shares) / sum(shares)) + 1]
opening <- seq_len(min(length(seeds), 2 * length(shares)))
laws[opening] <- rep_len(names(shares), length(opening))

results <- Map(laws, seeds, f = function(law, seed) {
  started <- proc.time()[["elapsed"]]
  verdict <- judge(get(paste0("law_", law)), seed)
  if (verdict[1] == "broken" || length(seeds) == 1) {
    cat(
      sprintf("%s %s: %s", toupper(verdict[1]), law, verdict[2]), paste0("  ", unique(current$calls)),
      sprintf("  Repeat it: Rscript tests/laws/run.R law=%s first=%d cases=1", law, seed),
      sep = "\n"
    )
  }
  list(verdict = verdict[1], reason = verdict[2], seconds = proc.time()[["elapsed"]] - started)
})
if (nzchar(settings$keep)) saveRDS(current$inputs, settings$keep)

verdicts <- factor(vapply(results, `[[`, "", "verdict"), c("held", "refused", "warned", "broken"))
counts <- table(laws, verdicts)
print(cbind(counts, seconds = round(tapply(vapply(results, `[[`, 0, "seconds"), laws, sum), 1)))
reasons <- vapply(results, `[[`, "", "reason")[verdicts %in% c("refused", "warned")]
reasons <- utils::head(sort(table(substr(gsub("[0-9]+", "N", reasons), 1, 110)), decreasing = TRUE), 8)
cat("The commonest refusals and warnings:", sprintf("%5d  %s", reasons, names(reasons)), sep = "\n")

# A law that is nearly always excused tests nothing.
idle <- rownames(counts)[rowSums(counts) >= 20 & counts[, "held"] < rowSums(counts) / 3]
if (length(idle) > 0) cat("These laws held in under a third of their cases:", idle, "\n")
failed <- sum(verdicts == "broken") + length(idle)
cat(sprintf("laws: %d passed, %d failed\n", sum(verdicts != "broken"), failed))
quit(status = as.integer(failed > 0))
