# Draws docs/images/reproduction.png from the folder that `ctwedge reproduce` wrote.

library(ggplot2)

figures <- read.csv(file.path(commandArgs(TRUE), "comparison.csv"))
titles <- c(
  bias = "Bias", sd = "Empirical SD", se_model = "Model-based standard error", se_cr3 = "CR3 standard error",
  cover_model = "Model-based coverage (%)", cover_cr3 = "CR3 coverage (%)"
)
figures <- figures[figures$measure %in% names(titles), ]
figures$measure <- factor(titles[figures$measure], titles)
figures$model <- ifelse(figures$correlation == "ctd", "CTD", "Discrete time")
plot <- ggplot(figures, aes(published, ours, colour = model)) +
  geom_abline(colour = "grey70") +
  geom_point(size = 1.2, alpha = 0.7) +
  facet_wrap("measure", scales = "free") +
  scale_colour_manual(NULL, values = c(CTD = "#D55E00", "Discrete time" = "#0072B2")) +
  labs(x = "Published", y = "ctwedge") +
  theme_minimal() +
  theme(legend.position = "bottom")
ggsave("docs/images/reproduction.png", plot, width = 9, height = 6, dpi = 100, bg = "white")
