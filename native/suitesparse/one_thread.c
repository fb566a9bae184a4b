/* CHOLMOD opens an OpenMP region for each update of each supernode. On one thread GNU's runtime still builds a team and
 * makes a system call for each, which is a quarter of the time on a social graph. The libraries that this shim loads
 * find this entry point before the runtime's, and it skips the team wherever the region would get one thread anyway. */
#define _GNU_SOURCE /* NOLINT: RTLD_NEXT needs it */
#include "../export.h"

#include <dlfcn.h>

typedef void Region(void *);

static void (*open_region)(Region *, void *, unsigned, unsigned);
static int (*most_active_levels)(void);
static int (*level)(void);

__attribute__((constructor)) static void find_runtime(void)
{
    *(void **)&open_region = dlsym(RTLD_NEXT, "GOMP_parallel");
    *(void **)&most_active_levels = dlsym(RTLD_NEXT, "omp_get_max_active_levels");
    *(void **)&level = dlsym(RTLD_NEXT, "omp_get_level");
}

/* BlasThreads.cs allows no active levels during its calls. Anyone else's regions go to the runtime as ever. */
EXPORT void GOMP_parallel(Region *region, void *data, unsigned threads, unsigned flags)
{
    if (!open_region || (most_active_levels() == 0 && level() == 0))
        region(data);
    else
        open_region(region, data, threads, flags);
}
