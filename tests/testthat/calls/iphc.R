calls <- alist(iphc_model(), policy_iphc(), psc_amendment_123(), iphc_objectives(run))
