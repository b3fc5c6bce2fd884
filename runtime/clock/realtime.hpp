#pragma once

/// What the scheduler needs of Linux.

#include <pthread.h>
#include <semaphore.h>

#include <fstream>
#include <system_error>
#include <thread>

#include "blocks/core/types.hpp"

namespace takt {

/// CLOCK_MONOTONIC, which setting the date does not move.
Time monotonic_now() noexcept;

/// A sleep to an absolute monotonic time that another thread can cut short.
class Alarm {
public:
    Alarm();
    Alarm(const Alarm&) = delete;
    Alarm& operator=(const Alarm&) = delete;
    ~Alarm();

    /// Returns true at that time, or false once cancelled.
    bool sleep_until(Time time) noexcept;
    void cancel() noexcept;

private:
    sem_t cancelled_{};
};

/// A mutex whose holder takes on the priority of a thread that waits for it.
class InheritingMutex {
public:
    InheritingMutex();
    InheritingMutex(const InheritingMutex&) = delete;
    InheritingMutex& operator=(const InheritingMutex&) = delete;
    ~InheritingMutex() { pthread_mutex_destroy(&mutex_); }

    void lock() noexcept { pthread_mutex_lock(&mutex_); }
    bool try_lock() noexcept { return pthread_mutex_trylock(&mutex_) == 0; }
    void unlock() noexcept { pthread_mutex_unlock(&mutex_); }

private:
    pthread_mutex_t mutex_{};
};

/// Keeps the processors out of their deep idle states for as long as it lives, if it has the right to.
class AwakeProcessors {
public:
    AwakeProcessors();

private:
    std::ofstream request_;
};

/// Runs the calling thread under SCHED_FIFO for as long as it lives, if it has the right to.
class RealTimeMoment {
public:
    explicit RealTimeMoment(int priority) noexcept;
    RealTimeMoment(const RealTimeMoment&) = delete;
    RealTimeMoment& operator=(const RealTimeMoment&) = delete;
    ~RealTimeMoment();

private:
    int policy_ = SCHED_OTHER;
    sched_param parameters_{};
};

/// SCHED_FIFO at that priority.
std::error_code set_priority(std::thread& thread, int priority) noexcept;
void leave_real_time(std::thread& thread) noexcept;
std::error_code pin_to_cpu(std::thread& thread, int cpu) noexcept;
void set_name(std::thread& thread, const std::string& name);

}  // namespace takt
