/* Under the name libmkl_rt.so.N, the double needs MKL's other files beside it, and like MKL ends the process without
 * one. It only opens them, so they may be empty, but for TBB's runtime: that layer has no run path, so the copy beside
 * it counts only if it is loaded already. Under its own name, or outside Linux, it needs none. */
#define _GNU_SOURCE /* NOLINT: dladdr needs it */
#include "layers.h"
#include "../export.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Intel's numbers. */
enum
{
    UNSET = -1,
    INTEL = 0,
    SEQUENTIAL = 1,
    GNU = 3,
    TBB = 4
};

static int layer = UNSET;

#ifdef __linux__
#include <dlfcn.h>
#include <pthread.h>
#include <unistd.h>

static int has(const char *self, const char *stem, const char *ending)
{
    char path[4096];
    snprintf(path, sizeof path, "%.*s/lib%s%s", (int)(strrchr(self, '/') - self), self, stem, ending);
    return strcmp(stem, "tbb") == 0 ? dlopen(path, RTLD_LAZY | RTLD_NOLOAD) != NULL : access(path, R_OK) == 0;
}

static int says(const char *variable, const char *word)
{
    const char *value = getenv(variable);
    return value && strcmp(value, word) == 0;
}

static void load_once(void)
{
    if (layer == UNSET)
        layer = says("MKL_THREADING_LAYER", "SEQUENTIAL") ? SEQUENTIAL
                : says("MKL_THREADING_LAYER", "GNU")      ? GNU
                : says("MKL_THREADING_LAYER", "TBB")      ? TBB
                                                          : INTEL;
    Dl_info self;
    const char *name = dladdr(&layer, &self) ? strstr(self.dli_fname, "/libmkl_rt.") : NULL;
    if (!name)
        return;

    const char *ending = name + strlen("/libmkl_rt");
    const char *parts[] = {"mkl_core",
                           layer == SEQUENTIAL ? "mkl_sequential"
                           : layer == GNU      ? "mkl_gnu_thread"
                           : layer == TBB      ? "mkl_tbb_thread"
                                               : "mkl_intel_thread",
                           says("MKL_INTERFACE_LAYER", "ILP64") ? "mkl_intel_ilp64" : "mkl_intel_lp64", "mkl_def"};
    for (size_t part = 0; part < sizeof parts / sizeof *parts; part++)
    {
        if (!has(self.dli_fname, parts[part], ending) ||
            (strstr(parts[part], "tbb") && !has(self.dli_fname, "tbb", ".so.12")))
        {
            printf("FATAL ERROR: Cannot load lib%s%s.\n", parts[part], ending);
            exit(2);
        }
    }
    if (layer == INTEL && !has(self.dli_fname, "iomp5", ".so"))
        _exit(127);
}

void load_layers(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load_once);
}
#else
void load_layers(void)
{
    layer = layer == UNSET ? INTEL : layer;
}
#endif

/* Only the first choice counts. Returns the layer in force. */
EXPORT int MKL_Set_Threading_Layer(int wanted)
{
    layer = layer == UNSET ? wanted : layer;
    return layer;
}

const char *layer_name(void)
{
    return layer == SEQUENTIAL ? "sequential" : layer == GNU ? "GNU" : layer == TBB ? "TBB" : "Intel";
}
