# Blocks of replicates on the workers of a future::plan().

has_workers <- function() {
  isNamespaceLoaded("future") && !inherits(future::plan(), "sequential")
}

# The first replicate of each block, and one past the last. Blocks start at multiples of `unit`.
block_edges <- function(nsim, unit = 1) {
  workers <- future::nbrOfWorkers()
  blocks <- check_count(getOption("halibut.blocks", if (is.finite(workers)) workers else 100),
                        "halibut.blocks")
  units <- ceiling(nsim / unit)
  1 + pmin(nsim, unit * round(seq(0, units, length.out = min(blocks, units) + 1)))
}

# Replicates are shared evenly among the workers. If a rule then draws random numbers, the run
# starts again in the blocks that the console would use, so that the draws are the same.
run_on_workers <- function(scenarios, request, policies, progress) {
  request["threads"] <- list(requested_threads(request$threads))
  blocks <- run_blocks(scenarios, request, block_edges(request$replicates), policies, progress)
  if (is.null(blocks)) {
    edges <- block_edges(request$replicates, rule_block_size)
    inform(c(
      paste("A rule draws random numbers. To give the same results as without workers, the run is",
            "cut only at every {rule_block_size} replicates, into {length(edges) - 1} block{?s}."),
      i = paste("To use every worker, seed each replicate's draws inside the rule with",
                "{.fn withr::with_seed}.")
    ))
    blocks <- run_blocks(scenarios, request, edges, policies, progress)
  }
  lapply(seq_along(scenarios), function(index) bind_blocks(lapply(blocks, `[[`, index)))
}

# The results of each block, or NULL if a rule drew random numbers in blocks that do not allow it.
# A block that asks for an object of the workspace is sent again with it.
run_blocks <- function(scenarios, request, edges, policies, progress) {
  starts <- edges[-length(edges)]
  sizes <- diff(edges)
  task <- list(scenarios = scenarios, request = request, version = getNamespaceVersion("halibut"),
               may_draw = all((starts - 1) %% rule_block_size == 0), stop_file = tempfile("stop"))
  futures <- list()
  blocks <- list()
  waiting <- seq_along(starts)
  asked <- NULL
  steps <- as.double(sizes) * length(scenarios[[1]]$model$period_of_year) * length(scenarios)
  tallies <- paste0(task$stop_file, "-", seq_along(starts))
  shown <- 0
  report <- function() {
    shares <- replace(pmin(1, file.size(tallies) / 100), -waiting, 1)
    done <- max(shown, sum(steps * if (length(waiting) > 0) shares else 1, na.rm = TRUE))
    progress(done - shown)
    shown <<- done
  }
  file.create(tallies)
  on.exit(if (length(waiting) > 0) stop_workers(futures, task$stop_file))
  on.exit(unlink(tallies), add = TRUE)
  withCallingHandlers(while (length(waiting) > 0) {
    needed <- rule_globals(policies, asked)
    futures <- list()
    for (block in waiting) {
      task$request[c("first_replicate", "replicates", "unsent")] <-
        list(starts[block], sizes[block], needed$unsent)
      task$tally <- list(file = tallies[block], steps = steps[block])
      futures[[as.character(block)]] <- future::future(
        quote(do.call(asNamespace("halibut")$work_on_block, .halibut_task)), substitute = FALSE,
        globals = c(needed$globals, list(.halibut_task = task)), packages = needed$packages
      )
    }
    for (block in waiting) {
      result <- await_block(futures[[as.character(block)]], report)
      if (identical(result, "rule drew")) return(NULL)
      if (identical(result, "stopped")) {
        abort(c("A worker was interrupted, so the run has no result.", i = "Repeat the run."))
      }
      if (inherits(result, "halibut_request")) {
        asked <- union(asked, result)
        next
      }
      blocks[[block]] <- result
      waiting <- setdiff(waiting, block)
      report()
    }
  }, FutureError = function(error) {
    abort(c("A worker failed, so the run has no result.",
            i = "Set the {.fn future::plan} again and repeat the run."), parent = error)
  })
  blocks
}

# Ctrl-C is taken while waiting, but not while a result is half read, which would spoil the plan.
await_block <- function(future, report) {
  while (!suspendInterrupts(future::resolved(future))) {
    report()
    Sys.sleep(0.01)
  }
  suspendInterrupts(future::value(future))
}

# Ends the blocks still running after Ctrl-C or an error. Workers on this machine see the file and
# stay ready for the next run. Others can be reached only where future has cancel().
stop_workers <- function(futures, stop_file) {
  file.create(stop_file)
  if (!"cancel" %in% getNamespaceExports("future")) return(invisible())
  Sys.sleep(0.3)  # time for those that see the file to stop by themselves
  cancel <- getExportedValue("future", "cancel")
  for (future in futures) try(if (!future::resolved(future)) cancel(future), silent = TRUE)
}

# Runs on a worker. Gives the block's results, or the reason why it has none. A worker that can
# see the `tally` file adds a byte to it for each hundredth of its steps.
work_on_block <- function(scenarios, request, version, may_draw, stop_file, tally = NULL) {
  here <- getNamespaceVersion("halibut")
  if (here != version) abort("A worker has {.pkg halibut} {here}, not {version}: update it.")
  done <- 0
  watch <- function(more) {
    if (file.exists(stop_file)) invokeRestart("halibut_stop")
    done <<- done + more
    if (is.null(tally) || !file.exists(tally$file)) return(invisible())
    marks <- strrep(".", floor(100 * done / tally$steps))
    suppressWarnings(try(cat(marks, file = tally$file), silent = TRUE))
  }
  work <- function() {
    tryCatch(withRestarts(watch_unsent(request$unsent, run_block(scenarios, request, watch)),
                          halibut_stop = function() "stopped"),
             interrupt = function(condition) "stopped")
  }
  if (may_draw) work() else withRestarts(work(), halibut_rule_drew = function() "rule drew")
}

bind_blocks <- function(blocks) {
  lapply(rlang::set_names(names(blocks[[1]])), function(part) {
    pieces <- lapply(blocks, `[[`, part)
    switch(part, capped = Reduce(`+`, pieces), measures = do.call(rbind, pieces),
           do.call(cbind, pieces))
  })
}
