# What all policies share. A policy holds only its inputs; policy_spec() fits it to a model.

policy_format <- 1L

new_policy <- function(kind, ...) {
  structure(list(kind = kind, ..., format_version = policy_format),
            class = c("halibut_policy", "halibut_part"))
}
