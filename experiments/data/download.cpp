#include "experiments/data/catalogue.hpp"

#include "support/errors.hpp"
#include "support/files/atomic_file.hpp"
#include "support/optional_parts.hpp"

#include <fmt/ranges.h>

#ifdef FASTALIGN_HAS_DOWNLOADS
#include <curl/curl.h>
#include <openssl/evp.h>
#include <openssl/sha.h>
#endif

#include <array>
#include <chrono>
#include <filesystem>
#include <fstream>
#include <memory>
#include <thread>

namespace fastalign {
namespace {

namespace fs = std::filesystem;

#ifdef FASTALIGN_HAS_DOWNLOADS
constexpr long kPatienceSeconds = 30;
constexpr long kMostRedirects = 5;
constexpr int kMostRetries = 5;
constexpr long kLongestWaitSeconds = 300;
constexpr long kTooManyRequests = 429;
constexpr long kUnavailable = 503;

std::string sha256(const std::string& bytes) {
  std::array<unsigned char, SHA256_DIGEST_LENGTH> digest{};
  if (EVP_Digest(bytes.data(), bytes.size(), digest.data(), nullptr, EVP_sha256(), nullptr) != 1) {
    throw std::runtime_error("OpenSSL cannot compute SHA-256");
  }
  return fmt::format("{:02x}", fmt::join(digest, ""));
}

/// This is libcurl's write callback. It refuses data beyond the string's reserved capacity, so that
/// no allocation can throw an exception through libcurl.
size_t receive(char* data, size_t size, size_t count, void* destination) {
  std::string& body = *static_cast<std::string*>(destination);
  if (size * count > body.capacity() - body.size()) return 0;
  body.append(data, size * count);
  return size * count;
}

std::string fetch(const std::string& url, size_t most_bytes) {
  const std::unique_ptr<CURL, void (*)(CURL*)> curl(curl_easy_init(), curl_easy_cleanup);
  if (!curl) throw std::runtime_error("libcurl cannot start");
  std::string body;
  body.reserve(most_bytes);
  std::array<char, CURL_ERROR_SIZE> detail{};
  curl_easy_setopt(curl.get(), CURLOPT_URL, url.c_str());
  curl_easy_setopt(curl.get(), CURLOPT_USERAGENT, "fastalign");
  curl_easy_setopt(curl.get(), CURLOPT_FAILONERROR, 1L);
  curl_easy_setopt(curl.get(), CURLOPT_FOLLOWLOCATION, 1L);
  curl_easy_setopt(curl.get(), CURLOPT_MAXREDIRS, kMostRedirects);
  curl_easy_setopt(curl.get(), CURLOPT_CONNECTTIMEOUT, kPatienceSeconds);
  curl_easy_setopt(curl.get(), CURLOPT_LOW_SPEED_LIMIT, 1L);
  curl_easy_setopt(curl.get(), CURLOPT_LOW_SPEED_TIME, kPatienceSeconds);
  curl_easy_setopt(curl.get(), CURLOPT_ERRORBUFFER, detail.data());
  curl_easy_setopt(curl.get(), CURLOPT_WRITEFUNCTION, receive);
  curl_easy_setopt(curl.get(), CURLOPT_WRITEDATA, &body);
  CURLcode status = curl_easy_perform(curl.get());
  for (int retry = 0; status == CURLE_HTTP_RETURNED_ERROR && retry < kMostRetries; ++retry) {
    long code = 0;
    curl_off_t asked = 0;
    curl_easy_getinfo(curl.get(), CURLINFO_RESPONSE_CODE, &code);
    curl_easy_getinfo(curl.get(), CURLINFO_RETRY_AFTER, &asked);
    if (code != kTooManyRequests && (code != kUnavailable || asked == 0)) break;
    if (asked > kLongestWaitSeconds) {
      throw std::runtime_error(
          fmt::format("cannot download {}: the server is busy, and asks for a wait of {} s",
                      without_password(url), asked));
    }
    const curl_off_t seconds = asked > 0 ? asked : curl_off_t{1} << retry;
    fmt::print(stderr, "the server is busy: trying again in {} s\n", seconds);
    std::this_thread::sleep_for(std::chrono::seconds(seconds));
    body.clear();
    status = curl_easy_perform(curl.get());
  }
  if (status == CURLE_OK) return body;
  const char* cause = detail[0] != '\0' ? detail.data() : curl_easy_strerror(status);
  throw std::runtime_error(
      fmt::format("cannot download {}: {}", without_password(url),
                  status == CURLE_WRITE_ERROR ? "it is larger than the published file" : cause));
}
#else
[[noreturn]] void refuse_download() {
  throw InputError(why_left_out("downloads") +
                   ". 'fastalign datasets list --sources' gives each file's address and checksum");
}

std::string sha256(const std::string&) { refuse_download(); }
std::string fetch(const std::string&, size_t) { refuse_download(); }
#endif

}  // namespace

std::string without_password(std::string url) {
  const size_t scheme = url.find("://");
  const size_t start = scheme == std::string::npos ? 0 : scheme + 3;
  const size_t end = url.rfind('@');
  // The user name is hidden too, since it may be an access token.
  if (end != std::string::npos && end > start && url[start] != '/')
    url.replace(start, end - start, "***");
  return url;
}

std::string url_of(const DatasetFile& file, std::string mirror) {
  const auto has_scheme = [&](const char* scheme) { return mirror.rfind(scheme, 0) == 0; };
  if (!has_scheme("https://") && !has_scheme("http://") && !has_scheme("file://")) {
    throw InputError(fmt::format("mirror '{}' must begin with https://, http:// or file://",
                                 without_password(mirror)));
  }
  if (mirror.back() != '/') mirror += '/';
  std::string path;
  for (const char c : file.path) path += c == ' ' ? "%20" : std::string(1, c);
  return fmt::format("{}{}/{}/{}", mirror, file.repository, file.commit, path);
}

bool is_verified(const DatasetFile& file, const std::string& path) {
  std::error_code error;
  if (static_cast<std::int64_t>(fs::file_size(path, error)) != file.bytes) return false;
  std::string bytes(file.bytes, '\0');
  std::ifstream(path, std::ios::binary).read(bytes.data(), file.bytes);
  return sha256(bytes) == file.sha256;
}

void download(const DatasetFile& file, const std::string& mirror, const std::string& path) {
  const std::string url = url_of(file, mirror);
  const fs::path folder = fs::absolute(path).parent_path();
  std::error_code error;
  fs::create_directories(folder, error);
  if (error)
    throw InputError(fmt::format("cannot create {}: {}", folder.string(), error.message()));
  check_writable(path);
  const std::string bytes = fetch(url, file.bytes);
  if (const std::string found = sha256(bytes); found != file.sha256) {
    throw std::runtime_error(
        fmt::format("{} has the wrong checksum, and was not kept: its SHA-256 is {}, not {}",
                    without_password(url), found, file.sha256));
  }
  write_file(path, bytes);
}

}  // namespace fastalign
