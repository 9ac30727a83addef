"""The native tier: the same instructions, translated with LLVM, over the same memory."""
