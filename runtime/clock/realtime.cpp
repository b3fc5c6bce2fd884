#include "runtime/clock/realtime.hpp"

#include <pthread.h>
#include <sched.h>

#include <cerrno>
#include <ctime>

namespace takt {
namespace {

std::error_code error_from(int number) noexcept { return {number, std::generic_category()}; }

}  // namespace

Time monotonic_now() noexcept {
    timespec now{};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return std::chrono::seconds(now.tv_sec) + Time(now.tv_nsec);
}

Alarm::Alarm() { sem_init(&cancelled_, 0, 0); }

Alarm::~Alarm() { sem_destroy(&cancelled_); }

bool Alarm::sleep_until(Time time) noexcept {
    const auto seconds = std::chrono::floor<std::chrono::seconds>(time);
    const timespec deadline{.tv_sec = seconds.count(), .tv_nsec = (time - seconds).count()};
    while (sem_clockwait(&cancelled_, CLOCK_MONOTONIC, &deadline) != 0) {
        if (errno != EINTR) {
            return errno == ETIMEDOUT;
        }
    }
    return false;
}

void Alarm::cancel() noexcept { sem_post(&cancelled_); }

InheritingMutex::InheritingMutex() {
    pthread_mutexattr_t attributes;
    pthread_mutexattr_init(&attributes);
    pthread_mutexattr_setprotocol(&attributes, PTHREAD_PRIO_INHERIT);
    pthread_mutex_init(&mutex_, &attributes);
    pthread_mutexattr_destroy(&attributes);
}

// The mode has "in" so that a file that is not there is not made.
AwakeProcessors::AwakeProcessors() : request_("/dev/cpu_dma_latency", std::ios::in | std::ios::binary) {
    constexpr std::array<char, sizeof(std::int32_t)> zero_microseconds{};
    request_.write(zero_microseconds.data(), zero_microseconds.size()).flush();
}

RealTimeMoment::RealTimeMoment(int priority) noexcept {
    pthread_getschedparam(pthread_self(), &policy_, &parameters_);
    const sched_param raised{.sched_priority = priority};
    pthread_setschedparam(pthread_self(), SCHED_FIFO, &raised);
}

RealTimeMoment::~RealTimeMoment() { pthread_setschedparam(pthread_self(), policy_, &parameters_); }

std::error_code set_priority(std::thread& thread, int priority) noexcept {
    const sched_param parameters{.sched_priority = priority};
    return error_from(pthread_setschedparam(thread.native_handle(), SCHED_FIFO, &parameters));
}

void leave_real_time(std::thread& thread) noexcept {
    const sched_param parameters{};
    pthread_setschedparam(thread.native_handle(), SCHED_OTHER, &parameters);
}

std::error_code pin_to_cpu(std::thread& thread, int cpu) noexcept {
    cpu_set_t cpus;
    CPU_ZERO(&cpus);
    CPU_SET(cpu, &cpus);
    return error_from(pthread_setaffinity_np(thread.native_handle(), sizeof cpus, &cpus));
}

void set_name(std::thread& thread, const std::string& name) {
    constexpr std::size_t longest = 15;
    pthread_setname_np(thread.native_handle(), name.substr(0, longest).c_str());
}

}  // namespace takt
