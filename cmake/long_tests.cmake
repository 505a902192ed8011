# Read by ctest, which starts the costliest tests first: one that started last would leave the other cores idle.
set_tests_properties(kwise_report.a_whole_quick_run_gives_a_page_whose_charts_all_draw PROPERTIES COST 1000
                     TIMEOUT 1800)  # it takes five minutes under the sanitizers
set_tests_properties(report_on_your_own.a_hash_is_checked_counted_and_timed_beside_the_others_and_its_name_stays_text
                     PROPERTIES COST 500)
foreach(bits IN ITEMS 8 16 32 64)
  set_tests_properties(bits/catalog_at_width.survives_its_claims_and_falls_above_them/${bits} PROPERTIES COST 500)
endforeach()
set_tests_properties(docs.the_commands_that_they_show_run package.files_built_with_different_flags_each_run_their_own_code
                     PROPERTIES COST 800)
