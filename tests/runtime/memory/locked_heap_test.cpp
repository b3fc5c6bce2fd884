#include "runtime/memory/locked_heap.hpp"

#include <gtest/gtest.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <random>
#include <vector>

namespace takt::locked_heap_test {
namespace {

const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));

std::span<char> filled(LockedHeap& heap, std::size_t size, char with, std::size_t alignment = 16) {
    auto* const block = static_cast<char*>(heap.allocate(size, alignment));
    const std::span bytes(block, block != nullptr ? size : 0);
    std::ranges::fill(bytes, with);
    return bytes;
}

TEST(LockedHeap, KeepsEachBlockApartAndAlignedThroughManyRoundsOfItsAddresses) {
    LockedHeap heap(256 * page);
    std::mt19937 chance(8);
    std::vector<std::span<char>> blocks(40);
    for (int step = 0; step < 2000; ++step) {
        const auto slot = static_cast<char>(chance() % blocks.size());
        std::span<char>& block = blocks[slot];
        if (!block.empty()) {
            ASSERT_EQ(std::string_view(block.data(), block.size()), std::string(block.size(), slot));
            heap.free(block.data());
        }
        const std::size_t alignment = std::size_t{1} << chance() % 8;
        block = filled(heap, 1 + chance() % (step % 2 == 0 ? 100 : 2 * page), slot, alignment);
        ASSERT_TRUE(heap.holds(block.data()));
        ASSERT_EQ(reinterpret_cast<std::uintptr_t>(block.data()) % alignment, 0);
    }
    EXPECT_FALSE(heap.holds(blocks.data()));
}

TEST(LockedHeap, GivesBackThePagesThatNoBlockIsIn) {
    LockedHeap heap(16 * page);
    char* const first = filled(heap, 16, 'a').data();
    char* const middle = filled(heap, 3 * page, 'b').data();
    char* const last = filled(heap, 16, 'c').data();
    const auto resident = [&] {
        std::vector<unsigned char> pages(5);
        mincore(first, pages.size() * page, pages.data());
        return pages;
    };
    using Pages = std::vector<unsigned char>;
    EXPECT_EQ(resident(), (Pages{1, 1, 1, 1, 0}));
    heap.free(middle);
    EXPECT_EQ(resident(), (Pages{1, 0, 0, 1, 0}));
    heap.free(first);
    EXPECT_EQ(resident(), (Pages{0, 0, 0, 1, 0}));
    EXPECT_EQ(*last, 'c');
}

TEST(LockedHeap, SaysOnceThatItIsFull) {
    LockedHeap heap(2 * page);
    void* const all = heap.allocate(2 * page, 1);
    EXPECT_EQ(heap.allocate(1, 1), nullptr);
    EXPECT_EQ(heap.take_refusal(), std::errc::not_enough_memory);
    EXPECT_FALSE(heap.take_refusal());
    heap.free(all);
    EXPECT_EQ(heap.allocate(3 * page, 1), nullptr);
    EXPECT_EQ(heap.allocate(page, 1), all);
}

}  // namespace
}  // namespace takt::locked_heap_test
