// The kernel's heap. An allocation succeeds or abandons the whole call, so no caller checks for null.
#pragma once

#include <cstdint>

#define EXPORT(name) extern "C" __attribute__((export_name(#name)))

/// Abandons the call unless `bytes` more could fit under the limit.
void requireMemory(uint64_t bytes);

extern "C" uint32_t bytesInUse();
