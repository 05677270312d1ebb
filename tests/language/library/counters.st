TEST ctu_counts_edges_past_the_preset
  VAR c : CTU; END_VAR
  c(CU := TRUE, PV := 2); c();
  ASSERT(c.CV = 1 AND NOT c.Q);
  c(CU := FALSE); c(CU := TRUE);
  ASSERT(c.CV = 2 AND c.Q);
  c(CU := FALSE); c(CU := TRUE);
  ASSERT(c.CV = 3 AND c.Q);
  c(CU := FALSE); c(CU := TRUE, R := TRUE); c(R := FALSE);
  ASSERT(c.CV = 0 AND NOT c.Q, 'an edge during the reset is lost');
END_TEST

TEST ctd_counts_edges_past_zero
  VAR c : CTD; END_VAR
  c(CD := TRUE, LD := TRUE, PV := 1);
  ASSERT(c.CV = 1 AND NOT c.Q);
  c(CD := FALSE, LD := FALSE); c(CD := TRUE); c();
  ASSERT(c.CV = 0 AND c.Q);
  c(CD := FALSE); c(CD := TRUE);
  ASSERT(c.CV = -1 AND c.Q);
END_TEST

TEST ctud
  VAR c : CTUD; END_VAR
  c(R := TRUE, LD := TRUE, PV := 2);
  ASSERT(c.CV = 0 AND c.QD AND NOT c.QU);
  c(R := FALSE);
  ASSERT(c.CV = 2 AND c.QU AND NOT c.QD);
  c(LD := FALSE, CU := TRUE, CD := TRUE);
  ASSERT_EQUAL(2, c.CV);
  c(CD := FALSE); c(CD := TRUE);
  ASSERT(c.CV = 1 AND NOT c.QU AND NOT c.QD);
  c(CU := FALSE); c(CU := TRUE);
  ASSERT_EQUAL(2, c.CV);
END_TEST

TEST int_counters_stop_at_the_limits
  VAR up : CTU_INT := (CV := 32767 - 1); down : CTD_INT; both : CTUD_INT; END_VAR
  up(CU := TRUE, PV := 32767); up(CU := FALSE); up(CU := TRUE);
  ASSERT(up.CV = 32767 AND up.Q);
  down(LD := TRUE, PV := -32768 + 1); down(LD := FALSE, CD := TRUE); down(CD := FALSE); down(CD := TRUE);
  ASSERT(down.CV = -32768 AND down.Q);
  both(LD := TRUE, PV := 32767); both(LD := FALSE, CU := TRUE);
  ASSERT(both.CV = 32767 AND both.QU AND NOT both.QD);
  both(LD := TRUE, PV := -32768); both(LD := FALSE, CD := TRUE);
  ASSERT(both.CV = -32768 AND both.QD);
END_TEST

TEST dint_counters_stop_at_the_limits
  VAR up : CTU_DINT := (CV := 2147483647 - 1); down : CTD_DINT; both : CTUD_DINT; END_VAR
  up(CU := TRUE, PV := 2147483647); up(CU := FALSE); up(CU := TRUE);
  ASSERT(up.CV = 2147483647 AND up.Q);
  down(LD := TRUE, PV := -2147483648 + 1); down(LD := FALSE, CD := TRUE); down(CD := FALSE); down(CD := TRUE);
  ASSERT(down.CV = -2147483648 AND down.Q);
  both(LD := TRUE, PV := 2147483647); both(LD := FALSE, CU := TRUE);
  ASSERT(both.CV = 2147483647 AND both.QU AND NOT both.QD);
  both(LD := TRUE, PV := -2147483648); both(LD := FALSE, CD := TRUE);
  ASSERT(both.CV = -2147483648 AND both.QD);
END_TEST

TEST lint_counters_stop_at_the_limits
  VAR up : CTU_LINT := (CV := 9223372036854775807 - 1); down : CTD_LINT; both : CTUD_LINT; END_VAR
  up(CU := TRUE, PV := 9223372036854775807); up(CU := FALSE); up(CU := TRUE);
  ASSERT(up.CV = 9223372036854775807 AND up.Q);
  down(LD := TRUE, PV := -9223372036854775808 + 1); down(LD := FALSE, CD := TRUE); down(CD := FALSE); down(CD := TRUE);
  ASSERT(down.CV = -9223372036854775808 AND down.Q);
  both(LD := TRUE, PV := 9223372036854775807); both(LD := FALSE, CU := TRUE);
  ASSERT(both.CV = 9223372036854775807 AND both.QU AND NOT both.QD);
  both(LD := TRUE, PV := -9223372036854775808); both(LD := FALSE, CD := TRUE);
  ASSERT(both.CV = -9223372036854775808 AND both.QD);
END_TEST

TEST udint_counters_stop_at_the_limits
  VAR up : CTU_UDINT := (CV := 4294967295 - 1); down : CTD_UDINT; both : CTUD_UDINT; END_VAR
  up(CU := TRUE, PV := 4294967295); up(CU := FALSE); up(CU := TRUE);
  ASSERT(up.CV = 4294967295 AND up.Q);
  down(LD := TRUE, PV := 0 + 1); down(LD := FALSE, CD := TRUE); down(CD := FALSE); down(CD := TRUE);
  ASSERT(down.CV = 0 AND down.Q);
  both(LD := TRUE, PV := 4294967295); both(LD := FALSE, CU := TRUE);
  ASSERT(both.CV = 4294967295 AND both.QU AND NOT both.QD);
  both(LD := TRUE, PV := 0); both(LD := FALSE, CD := TRUE);
  ASSERT(both.CV = 0 AND both.QD);
END_TEST

TEST ulint_counters_stop_at_the_limits
  VAR up : CTU_ULINT := (CV := 18446744073709551615 - 1); down : CTD_ULINT; both : CTUD_ULINT; END_VAR
  up(CU := TRUE, PV := 18446744073709551615); up(CU := FALSE); up(CU := TRUE);
  ASSERT(up.CV = 18446744073709551615 AND up.Q);
  down(LD := TRUE, PV := 0 + 1); down(LD := FALSE, CD := TRUE); down(CD := FALSE); down(CD := TRUE);
  ASSERT(down.CV = 0 AND down.Q);
  both(LD := TRUE, PV := 18446744073709551615); both(LD := FALSE, CU := TRUE);
  ASSERT(both.CV = 18446744073709551615 AND both.QU AND NOT both.QD);
  both(LD := TRUE, PV := 0); both(LD := FALSE, CD := TRUE);
  ASSERT(both.CV = 0 AND both.QD);
END_TEST
