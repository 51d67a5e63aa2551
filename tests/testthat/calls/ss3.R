calls <- alist(read_ss3(system.file("extdata", "example_ss3", package = "halibut")))

objects <- NULL
