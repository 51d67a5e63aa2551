# One progress bar for a whole job, however many smaller jobs it is made of.

running <- new.env(parent = emptyenv())

# Starts a job of `total` steps, which ends with `frame`. Gives a function to call with the number
# of steps just done, or with 0 to keep the bar showing. A job that starts inside another has no
# bar, and counts as one step of that one. The bar is made only once a job has proved long, since
# that takes longer than a short run.
start_job <- function(name, total, frame = parent.frame()) {
  force(frame)
  if (total <= 0) return(function(more = 1) invisible())
  outer <- running$advance
  started <- proc.time()[["elapsed"]]
  done <- 0
  bar <- NULL
  running$advance <- function(more = 1) {
    more <- min(more, total - done)
    done <<- done + more
    if (!is.null(outer)) return(outer(more / total))
    if (is.null(bar) && proc.time()[["elapsed"]] - started > 0.5) {
      bar <<- cli::cli_progress_bar(name, total = 1000, auto_terminate = FALSE, .envir = frame)
    }
    if (!is.null(bar)) cli::cli_progress_update(set = 1000 * done / total, id = bar)
  }
  restore <- function() running$advance <- outer
  do.call(on.exit, list(as.call(list(restore)), add = TRUE, after = FALSE), envir = frame)
  running$advance
}
