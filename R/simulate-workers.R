# Blocks of replicates on the workers of a future::plan().

has_workers <- function() {
  isNamespaceLoaded("future") && !inherits(future::plan(), "sequential")
}

# The first replicate of each block, and one past the last.
block_edges <- function(nsim) {
  workers <- future::nbrOfWorkers()
  blocks <- check_count(getOption("halibut.blocks", if (is.finite(workers)) workers else 100),
                        "halibut.blocks")
  1 + round(seq(0, nsim, length.out = min(blocks, nsim) + 1))
}

run_on_workers <- function(scenarios, request, policies, progress) {
  edges <- block_edges(request$replicates)
  needed <- rule_globals(policies)
  version <- getNamespaceVersion("halibut")
  blocks <- withCallingHandlers({
    futures <- lapply(seq_len(length(edges) - 1), function(block) {
      request$first_replicate <- edges[block]
      request$replicates <- edges[block + 1] - edges[block]
      task <- list(scenarios = scenarios, request = request, version = version)
      future::future(quote(do.call(asNamespace("halibut")$work_on_block, .halibut_task)),
                     substitute = FALSE, globals = c(needed$globals, list(.halibut_task = task)),
                     packages = needed$packages)
    })
    Map(function(future, replicates) {
      on.exit(progress(replicates * length(scenarios[[1]]$model$period_of_year) *
                         length(scenarios)))
      future::value(future)
    }, futures, diff(edges))
  }, FutureError = function(error) {
    abort(c("A worker failed, so the run has no result.",
            i = "Set the {.fn future::plan} again and repeat the run."), parent = error)
  })
  lapply(seq_along(scenarios), function(index) bind_blocks(lapply(blocks, `[[`, index)))
}

# What custom rules take from the workspace and from attached packages.
rule_globals <- function(policies) {
  found <- lapply(unname(policies), function(policy) {
    if (policy$kind != "custom") return(NULL)
    future::getGlobalsAndPackages(quote(.halibut_rule),
                                  envir = list2env(list(.halibut_rule = policy$rule)))
  })
  globals <- do.call(c, lapply(found, function(each) as.list(unclass(each$globals))))
  # A rule's own enclosure travels with it, and may use a name that the workspace has too.
  names <- intersect(names(globals), ls(globalenv(), all.names = TRUE))
  list(globals = mget(as.character(names), globalenv()),
       packages = unique(unlist(lapply(found, `[[`, "packages"))))
}

work_on_block <- function(scenarios, request, version) {
  here <- getNamespaceVersion("halibut")
  if (here != version) abort("A worker has {.pkg halibut} {here}, not {version}: update it.")
  request$threads <- request$threads %||% unname(future::availableCores())
  run_block(scenarios, request)
}

bind_blocks <- function(blocks) {
  lapply(rlang::set_names(names(blocks[[1]])), function(part) {
    pieces <- lapply(blocks, `[[`, part)
    switch(part, capped = Reduce(`+`, pieces), measures = do.call(rbind, pieces),
           do.call(cbind, pieces))
  })
}
