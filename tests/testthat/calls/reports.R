calls <- alist(performance_table(scores))
