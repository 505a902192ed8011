kwise_add_library(reports)
target_link_libraries(kwise_reports PUBLIC kwise::support PRIVATE nlohmann_json::nlohmann_json Boost::headers)
kwise_optimise_lightly(kwise_reports PRIVATE)

# The page must open offline and the command must run from anywhere, so its scripts and style are compiled in.
find_file(KWISE_CHART_JS chart.min.js PATHS /usr/share/javascript/chart.js REQUIRED NO_CMAKE_FIND_ROOT_PATH
          DOC "Chart.js 3 as one minified file (Debian: libjs-chart.js)")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${KWISE_CHART_JS} views/charts.js views/page.css)
file(READ ${KWISE_CHART_JS} chart_library)
file(READ views/charts.js chart_script)
file(READ views/page.css page_style)
configure_file(views/assets.hpp.in generated/assets.hpp @ONLY)
target_include_directories(kwise_reports PRIVATE ${CMAKE_CURRENT_BINARY_DIR})

kwise_add_tests(kwise::reports nlohmann_json::nlohmann_json)
