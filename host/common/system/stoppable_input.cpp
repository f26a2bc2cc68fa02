// A signal may go to any thread, and so need not interrupt this one's wait. The wait is therefore
// short, and the flag is looked at after each.
#include "common/system/stoppable_input.h"

#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

namespace burstcode {

std::streambuf::int_type StoppableInput::underflow() {
  using Traits = std::streambuf::traits_type;
  constexpr int wait_milliseconds = 50;
  while (!stop_) {
    pollfd waiting{.fd = descriptor_, .events = POLLIN, .revents = 0};
    if (poll(&waiting, 1, wait_milliseconds) <= 0) continue;
    const ssize_t got = ::read(descriptor_, buffer_.data(), buffer_.size());
    if (got == 0) break;
    if (got > 0) {
      setg(buffer_.data(), buffer_.data(), buffer_.data() + got);
      return Traits::to_int_type(buffer_.front());
    }
    if (errno != EINTR && errno != EAGAIN) throw std::system_error(errno, std::generic_category());
  }
  return Traits::eof();
}

}  // namespace burstcode
