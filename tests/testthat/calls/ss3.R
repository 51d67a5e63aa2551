calls <- alist(
  read_ss3(system.file("extdata", "example_ss3", package = "halibut")),
  reference_points(model, relative_f = rates, maximise = "dead"), summary(member_points)
)

objects <- quote({
  member_points <- reference_points(model_ensemble(model, data.frame(steepness = c(0.6, 0.8))))
})
