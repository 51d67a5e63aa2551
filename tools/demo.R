# The README's example, and then what the next TCEYs risk. Prints the results, and saves figures and
# reports in the folder named output.
library(halibut)
source("tools/readme-example.R")
options(width = 110)
dir.create("output", showWarnings = FALSE)

example <- run_readme_example("output")
print(example$performance)
cat("\nThe IPHC's objectives, in 2045-2054:\n")
print(iphc_objectives(example$run, years = 2045:2054))

# The TCEY of 2025 is adopted, so each option begins with it.
options <- lapply(c(`29.7 Mlb` = 29.7, `35 Mlb` = 35, `40 Mlb` = 40, `50 Mlb` = 50),
                  function(later) c(29.7, later))
risks <- decision_table(example$run$models[[1]], options, years = c(2, 4), seed = 1,
                        unfished = "dynamic")
print(risks)
write_report(risks, "output/tcey-risks.html", "The risks of the TCEYs from 2026", overwrite = TRUE)

figures <- list(differences = example$autoplot, stock = autoplot(example$run),
                risks = autoplot(risks))
files <- sprintf("output/demo-%s.png", names(figures))
for (index in seq_along(figures)) {
  ggplot2::ggsave(files[index], figures[[index]], width = 8, height = 6, dpi = 110)
}
writeLines(c("Saved:",
             paste(" ", c(files, "output/bycatch-limits.html", "output/tcey-risks.html"))))
