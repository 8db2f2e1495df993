// Replaces malloc. When memory runs out, the host throws through the kernel's frames and then calls
// `rollBack`, which frees what those frames held. Eigen's SparseLU needs this: it cannot know its size
// beforehand, and without C++ exceptions it has no way to fail.
#include "heap.h"

#include <algorithm>
#include <cstring>

extern "C" [[noreturn]] __attribute__((import_module("host"), import_name("outOfMemory"))) void outOfMemory(
    double bytesNeeded);

// Emscripten's own allocator, under the names that it keeps when malloc is replaced.
extern "C" void* emscripten_builtin_memalign(size_t alignment, size_t bytes);
extern "C" void emscripten_builtin_free(void* pointer);

namespace {

struct alignas(16) Block {
  Block* older;
  Block* newer;
  uint32_t bytes;
  bool provisional;
};

constexpr uint64_t limit = uint64_t(1) << 32;
Block* newest = nullptr;
uint32_t inUse = 0;

}  // namespace

void requireMemory(uint64_t bytes) {
  if (inUse + bytes + sizeof(Block) >= limit) outOfMemory(double(inUse + bytes));
}

extern "C" void* malloc(size_t bytes) {
  requireMemory(bytes);
  const size_t pages = __builtin_wasm_memory_size(0);
  auto* block = static_cast<Block*>(emscripten_builtin_memalign(alignof(Block), sizeof(Block) + bytes));
  if (!block) outOfMemory(double(inUse) + bytes);
  // Each growth can set off the host's garbage collector, while pages cost nothing until they are touched.
  if (__builtin_wasm_memory_size(0) > pages) __builtin_wasm_memory_grow(0, __builtin_wasm_memory_size(0) / 2);
  *block = {newest, nullptr, uint32_t(bytes), true};
  if (newest) newest->newer = block;
  newest = block;
  inUse += bytes;
  return block + 1;
}

extern "C" void free(void* pointer) {
  if (!pointer) return;
  Block* block = static_cast<Block*>(pointer) - 1;
  if (block->older) block->older->newer = block->newer;
  (block->newer ? block->newer->older : newest) = block->older;
  inUse -= block->bytes;
  emscripten_builtin_free(block);
}

extern "C" void* calloc(size_t count, size_t size) {
  requireMemory(uint64_t(count) * size);
  return std::memset(malloc(count * size), 0, count * size);
}

extern "C" void* realloc(void* pointer, size_t bytes) {
  void* moved = malloc(bytes);
  if (!pointer) return moved;
  std::memcpy(moved, pointer, std::min<size_t>(bytes, (static_cast<Block*>(pointer) - 1)->bytes));
  free(pointer);
  return moved;
}

EXPORT(allocate) void* allocate(double bytes) {
  requireMemory(uint64_t(bytes));
  return malloc(size_t(bytes));
}

EXPORT(release) void release(void* pointer) { free(pointer); }

/// Replaces the one block that outlives transactions and is not counted as in use.
EXPORT(resizeScratch) void* resizeScratch(double bytes) {
  static void* scratch = nullptr;
  requireMemory(uint64_t(bytes));
  void* larger = emscripten_builtin_memalign(64, size_t(bytes));
  if (!larger) outOfMemory(inUse + bytes);
  emscripten_builtin_free(scratch);
  return scratch = larger;
}

/// A block that is never freed and not counted as in use, or null.
EXPORT(reserve) void* reserve(int bytes) { return emscripten_builtin_memalign(64, bytes); }

EXPORT(bytesInUse) uint32_t bytesInUse() { return inUse; }

/// Keeps everything allocated since the last commit.
EXPORT(commit) void commit() {
  for (Block* block = newest; block && block->provisional; block = block->older) block->provisional = false;
}

/// Frees everything allocated since the last commit.
EXPORT(rollBack) void rollBack() {
  while (newest && newest->provisional) free(newest + 1);
}
