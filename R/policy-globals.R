# What the functions in a policy take from outside themselves, so that workers can be given it.

# A policy's `globals`: NULL, names of objects in the workspace, or a named list of values.
check_globals <- function(globals) {
  if (is.null(globals)) return(NULL)
  if (!is.character(globals) && !rlang::is_bare_list(globals)) {
    abort(paste("{.arg globals} must be the names of objects in the workspace, or a named list,",
                "not {describe(globals)}."))
  }
  if (length(globals) == 0) return(NULL)
  names <- if (is.list(globals)) rlang::names2(globals) else as.vector(globals)
  blank <- which(is.na(names) | names == "")
  if (length(blank) > 0) {
    abort(c("Element {blank[1]} of {.arg globals} has no name.",
            i = "Write {.code globals = \"rate\"} or {.code globals = list(rate = 0.2)}."))
  }
  if (!is.list(globals)) return(unique(names))
  if (anyDuplicated(names)) {
    abort("{.arg globals} has two values for {.val {names[anyDuplicated(names)]}}: give one.")
  }
  globals
}

# The policy with its `globals` in force, at the console as on a worker. Names must exist. The
# values of a named list are put in reach of the policy's functions and of those in the list, and
# nowhere else, so two policies may give one name different values. The attribute `restart` is then
# a function that gives them those values again, whatever the rules have done to them.
bind_globals <- function(policy) {
  globals <- policy[["globals"]]
  if (is.null(globals)) return(policy)
  parts <- unclass(policy)[names(policy) != "globals"]
  functions <- Filter(rlang::is_closure, rapply(parts, list, "function", how = "unlist"))
  if (length(functions) == 0) {
    abort(c("{.arg globals} is given, but the policy has no function written in R to use it.",
            i = "Leave {.arg globals} out."))
  }
  if (is.character(globals)) {
    for (name in globals) check_reachable(name, functions)
    return(policy)
  }
  scopes <- list()
  add_scope <- function(fun) {
    if (!rlang::is_closure(fun) || isNamespace(environment(fun))) return(fun)
    environment(fun) <- new.env(parent = environment(fun))
    scopes[[length(scopes) + 1]] <<- environment(fun)
    fun
  }
  policy <- rapply(policy, add_scope, "function", how = "replace")
  restart <- function() {
    values <- independent_copy(policy[["globals"]])
    for (scope in scopes) list2env(values, scope)
  }
  restart()
  structure(policy, restart = restart)
}

# A list whose environments and tables can be changed by reference, and leave those of `x` as they
# are. Pointers to compiled objects cannot be copied, and are kept.
independent_copy <- function(x) {
  environments <- Filter(is.environment, rapply(x, list, how = "unlist"))
  pointers <- list()
  keep_pointer <- function(object) {
    if (is.environment(object)) return(NULL)
    pointers <<- c(pointers, list(object))
    as.character(length(pointers))
  }
  copies <- unserialize(serialize(environments, NULL, refhook = keep_pointer),
                        refhook = function(position) pointers[[as.integer(position)]])
  rapply(x, how = "replace", function(value) {
    if (!is.environment(value)) return(rlang::duplicate(value))
    copies[[Position(function(one) identical(one, value), environments)]]
  })
}

check_reachable <- function(name, functions) {
  if (any(vapply(functions, function(fun) exists(name, environment(fun)), NA))) return(invisible())
  abort(c("{.arg globals} names {.val {name}}, which is not in the workspace.",
          i = "Define it before the run, or give {.arg globals} as a named list of values."))
}

# The workspace's objects and the attached packages that the policies' functions use. The search
# follows lists, environments and the functions that it finds, to any depth. A function's own
# enclosure travels with it, so that is searched but not listed. Reading code cannot find all that
# it uses, so the rest of the workspace is listed as `unsent`, for watch_unsent(). Names that a
# worker has `asked` for are added.
rule_globals <- function(policies, asked = NULL) {
  search <- rlang::env(globals = list(), packages = character(), seen = list())
  for (policy in policies) {
    search_object(bind_globals(policy), search)
    globals <- policy[["globals"]]
    for (name in if (is.list(globals)) names(globals) else globals) {
      search_name(name, globalenv(), search)
    }
  }
  for (name in asked) search_name(name, globalenv(), search)
  # Packages are attached from the last on the path, so that they mask each other as they do here.
  list(globals = search$globals,
       packages = intersect(rev(sub("^package:", "", base::search())), search$packages),
       unsent = setdiff(workspace_names(), c(names(search$globals), asked)))
}

# The names in the workspace and in anything given to attach(). Each worker has its own generator.
workspace_names <- function() {
  places <- which(!grepl("^(package:|Autoloads$)", search()))
  setdiff(unlist(lapply(places, function(place) names(as.environment(place)))), ".Random.seed")
}

# Runs on a worker. Evaluates `code` with a stand-in for each object that was not sent, so that a
# rule which reaches for one neither fails nor finds another of that name, such as R's own F. The
# work then ends with a request for that object. A forked worker already has the whole workspace.
watch_unsent <- function(unsent, code) {
  unsent <- setdiff(unsent, names(globalenv()))
  on.exit(rm(list = intersect(unsent, names(globalenv())), envir = globalenv()))
  withRestarts({
    lapply(unsent, function(name) {
      makeActiveBinding(name, function(value) invokeRestart("halibut_ask", name), globalenv())
    })
    code
  }, halibut_ask = function(name) structure(name, class = "halibut_request"))
}

search_object <- function(x, search) {
  if (is.list(x)) {
    for (element in Filter(is.recursive, unclass(x))) search_object(element, search)
  } else if (rlang::is_closure(x)) {
    if (isNamespace(environment(x)) || seen_before(x, search)) return(invisible())
    search_code(x, environment(x), search)
  } else if (is.environment(x)) {
    if (is_shared_scope(x) || seen_before(x, search)) return(invisible())
    for (name in names(x)) search_name(name, x, search)
  } else if (inherits(x, "formula") && !seen_before(x, search)) {
    search_code(x, environment(x) %||% globalenv(), search)
  }
}

search_code <- function(code, scope, search) {
  for (name in globals::findGlobals(code, envir = scope, dotdotdot = "return")) {
    search_name(if (grepl("^[.][.][0-9]+$", name)) "..." else name, scope, search)
  }
}

# Looks `name` up as R would from `scope`.
search_name <- function(name, scope, search) {
  in_workspace <- FALSE
  repeat {
    if (identical(scope, emptyenv())) return(invisible())
    in_workspace <- in_workspace || identical(scope, globalenv())
    if (exists(name, scope, inherits = FALSE)) break
    scope <- parent.env(scope)
  }
  label <- environmentName(scope)
  if (startsWith(label, "package:")) {
    search$packages <- union(search$packages, sub("package:", "", label))
  } else if (identical(scope, globalenv()) || !is_shared_scope(scope)) {
    # An argument that was never given has no value, and is an error only if the rule uses it.
    value <- tryCatch(if (name == "...") eval(quote(list(...)), scope) else get(name, scope),
                      error = function(error) NULL)
    if (in_workspace) search$globals[name] <- list(value)
    search_object(value, search)
  }
}

# R sends these to a worker by name, without their contents.
is_shared_scope <- function(scope) {
  identical(scope, globalenv()) || identical(scope, baseenv()) || isNamespace(scope) ||
    grepl("^(package|imports):", environmentName(scope))
}

seen_before <- function(x, search) {
  if (any(vapply(search$seen, identical, NA, x))) return(TRUE)
  search$seen <- c(search$seen, list(x))
  FALSE
}
