// Loops whose turns the host shares out among its threads (see crew.ts). A turn must not allocate, and must not
// depend on which thread takes it.
#pragma once

using Task = void (*)(void* context, int turn, int thread);

#define HOST(name) extern "C" __attribute__((import_module("host"), import_name(#name)))

/// The most threads that take turns, the caller included.
HOST(threadCount) int threadCount();
HOST(shareOut) void shareOut(Task task, void* context, int turns);

/// act(turn, thread) for each turn. The caller is thread 0. Loops do not nest.
template <class Act> void inParallel(int turns, Act act) {
  if (turns == 1) return act(0, 0);
  shareOut([](void* context, int turn, int thread) { (*static_cast<Act*>(context))(turn, thread); }, &act, turns);
}
