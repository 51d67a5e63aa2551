# Runs the example in the README, as it stands there, with its report in `folder`. Gives the value
# of each of its calls, named by the function or variable.
run_readme_example <- function(folder) {
  lines <- readLines("README.md")
  lines <- lines[-seq_len(match("## An example", lines))]
  calls <- parse(text = lines[seq(match("```r", lines) + 1, match("```", lines) - 1)])
  earlier <- setwd(folder)
  on.exit(setwd(earlier))
  unlink("bycatch-limits.html")
  values <- lapply(calls, eval, new.env(parent = globalenv()))
  stats::setNames(values,
                  vapply(calls, function(call) all.names(call)[1 + inherits(call, "<-")], ""))
}
