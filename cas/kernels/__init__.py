"""C++ kernels. Each folder here builds one extension module, which has a plain twin to test against."""
