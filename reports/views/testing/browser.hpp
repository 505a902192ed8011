#pragma once

#include <unistd.h>

#include <cstdlib>
#include <stdexcept>
#include <string>

#include "support/files.hpp"
#include "support/scratch_folder.hpp"

namespace kwise {

/// What `script` returns, as text, when run in headless Chromium after `html` has loaded in a frame `width` pixels
/// wide. It sees the page as `page` and its uncaught errors as `errors`. KWISE_BROWSER names another Chromium.
inline std::string ask_browser(const std::string& html, int width, const std::string& script) {
  const scratch_folder folder;
  const std::string listen = "<script>errors = []; onerror = (message) => errors.push(message);</script>";
  const std::size_t head = html.find("<head>") + 6;
  folder.file("page.html", html.substr(0, head) + listen + html.substr(head));
  folder.file("frame.html", "<iframe src='page.html' style='border:0;height:900px;width:" + std::to_string(width) +
                                "px' onload='answer(contentWindow, contentWindow.errors)'></iframe><script>"
                                "function answer(page, errors) { document.title = (() => {" +
                                script + "})(); }</script>");
  setenv("KWISE_PAGES", folder.path().c_str(), 1);
  const std::string command =
      std::string(
          "\"${KWISE_BROWSER:-chromium}\" --headless --disable-gpu --disable-quic --no-first-run --disable-sync "
          "--disable-background-networking --disable-component-update --allow-file-access-from-files ") +
      (geteuid() == 0 ? "--no-sandbox " : "") +
      R"(--user-data-dir="$KWISE_PAGES/profile" --dump-dom "file://$KWISE_PAGES/frame.html" >"$KWISE_PAGES/dom" 2>"$KWISE_PAGES/log")";
  const int status = std::system(command.c_str());
  const std::string dom = read_bytes(folder.path() / "dom", 1 << 20);
  const std::size_t title = dom.find("<title>");
  if (status != 0 || title == std::string::npos)
    throw std::runtime_error("Chromium failed: " + read_bytes(folder.path() / "log", 1 << 20));
  return dom.substr(title + 7, dom.find("</title>") - title - 7);
}

}  // namespace kwise
