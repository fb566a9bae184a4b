/* The rules of the oneMKL Developer Reference (pardiso, pardiso_64, iparm, the CSR3 format), for real matrices of
 * types 2 and 11. A legal option that the double does not model is refused too, so that it cannot pass untested. */
#include "contract.h"

#include <stdlib.h>

#define REQUIRE(condition, breach)                                                                                     \
    if (!(condition))                                                                                                  \
    return breach

/* Each entry of iparm, from 0: r = reserved, o = output, i = input, u = an input that is modelled only at zero. */
static const char ROLES[SLOTS + 1] = "iiruiuoiuiiuiooo"
                                     "ooooioouuriurour"
                                     "ruiuururrrurrrrr"
                                     "rrrrrrrurrrurror";

static uint64_t checksum(const void *data, long long bytes)
{
    uint64_t sum = 14695981039346656037u; /* FNV-1a */
    for (long long index = 0; index < bytes; index++)
        sum = (sum ^ ((const unsigned char *)data)[index]) * 1099511628211u;
    return sum;
}

long long index_base(const Call *call)
{
    return call->iparm[IPARM_SUPPLIED] && call->iparm[IPARM_ZERO_BASED] ? 0 : 1;
}

static long long entry_count(const Call *call)
{
    return call->ia[call->n] - index_base(call);
}

uint64_t pattern_checksum(const Call *call)
{
    return 3 * checksum(call->ia, 8 * (call->n + 1)) + checksum(call->ja, 8 * entry_count(call));
}

uint64_t values_checksum(const Call *call)
{
    return checksum(call->a, 8 * entry_count(call));
}

/* Every slot is derived from the first, so that a change to any of them shows. */
static void *slot_value(const Analysis *analysis, int slot)
{
    return analysis ? (void *)((uintptr_t)analysis + (uintptr_t)slot) : NULL;
}

Analysis *analysis_of(void *const *pt)
{
    return pt[0];
}

void set_handle(void **pt, Analysis *analysis)
{
    for (int slot = 0; slot < SLOTS; slot++)
        pt[slot] = slot_value(analysis, slot);
}

static const char *check_scalars(const Call *call)
{
    for (int slot = 0; slot < SLOTS; slot++)
        REQUIRE(call->pt[slot] == slot_value(analysis_of(call->pt), slot), "pt was not zeroed, or was modified");
    REQUIRE(call->maxfct > 0, "maxfct must be positive");
    REQUIRE(call->mnum >= 1 && call->mnum <= call->maxfct, "mnum must be from 1 to maxfct");
    REQUIRE(call->maxfct == 1, "several factors in one handle are not modelled");
    REQUIRE(call->mtype == TYPE_DEFINITE || call->mtype == TYPE_GENERAL, "mtype must be 2 or 11");
    REQUIRE(call->phase == PHASE_ANALYSE || call->phase == PHASE_FACTORISE || call->phase == PHASE_SOLVE ||
                call->phase == PHASE_RELEASE,
            "phase must be 11, 22, 33 or -1");
    REQUIRE(call->n > 0, "n must be positive");
    REQUIRE(call->nrhs >= 0, "nrhs must not be negative");
    REQUIRE(call->msglvl == 0 || call->msglvl == 1, "msglvl must be 0 or 1");
    return NULL;
}

static const char *check_iparm(const long long *iparm)
{
    REQUIRE(iparm[IPARM_SUPPLIED] != 0, "iparm[0] = 0 discards every other setting, zero-based indexing included");
    for (int index = 0; index < SLOTS; index++)
    {
        REQUIRE(ROLES[index] != 'r' || iparm[index] == 0, "a reserved entry of iparm is not zero");
        REQUIRE(ROLES[index] != 'u' || iparm[index] == 0, "iparm turns on an option that is not modelled");
    }

    const int switches[] = {IPARM_USER_ORDER, IPARM_SCALING, IPARM_MATCHING, IPARM_CHECK_MATRIX, IPARM_ZERO_BASED};
    for (size_t index = 0; index < sizeof switches / sizeof *switches; index++)
        REQUIRE(iparm[switches[index]] == 0 || iparm[switches[index]] == 1, "a switch in iparm must be 0 or 1");
    REQUIRE(iparm[IPARM_ORDERING] == 0 || iparm[IPARM_ORDERING] == 2 || iparm[IPARM_ORDERING] == 3,
            "iparm[1] must be 0, 2 or 3");
    return NULL;
}

static const char *check_matrix(const Call *call)
{
    const long long base = index_base(call);
    REQUIRE(call->a && call->ia && call->ja, "a, ia or ja is null");
    REQUIRE(call->ia[0] == base, "ia[0] must be the index base");
    for (long long row = 0; row < call->n; row++)
        REQUIRE(call->ia[row + 1] > call->ia[row], "ia must increase, with no empty row");

    for (long long row = 0; row < call->n; row++)
    {
        const long long first = call->ia[row] - base, end = call->ia[row + 1] - base;
        for (long long entry = first; entry < end; entry++)
        {
            const long long column = call->ja[entry] - base;
            REQUIRE(column >= 0 && column < call->n, "a column is out of range");
            REQUIRE(entry == first || call->ja[entry] > call->ja[entry - 1], "columns must increase within a row");
            REQUIRE(call->mtype != TYPE_DEFINITE || column >= row, "type 2 takes the upper triangle alone");
        }
        REQUIRE(call->mtype != TYPE_DEFINITE || call->ja[first] - base == row, "type 2 needs every diagonal stored");
    }
    return NULL;
}

static const char *check_permutation(const Call *call)
{
    REQUIRE(call->perm, "perm is null");
    bool *is_taken = calloc((size_t)call->n, sizeof *is_taken);
    bool is_valid = is_taken != NULL;
    for (long long row = 0; is_valid && row < call->n; row++)
    {
        const long long place = call->perm[row] - index_base(call);
        is_valid = place >= 0 && place < call->n && !is_taken[place];
        if (is_valid)
            is_taken[place] = true;
    }
    free(is_taken);
    return is_valid ? NULL : "perm is not a permutation";
}

static const char *check_sequence(const Call *call, const Analysis *analysis)
{
    REQUIRE(analysis, "there is no analysis");
    REQUIRE(call->mtype == analysis->mtype && call->n == analysis->lu.size, "mtype or n changed since the analysis");
    REQUIRE(pattern_checksum(call) == analysis->pattern, "the pattern changed since the analysis");
    for (int index = 0; index < SLOTS; index++)
        REQUIRE(ROLES[index] != 'i' || call->iparm[index] == analysis->iparm[index],
                "iparm changed since the analysis");

    const bool has_same_values = values_checksum(call) == analysis->values;
    if (call->phase == PHASE_FACTORISE)
    {
        REQUIRE(has_same_values || !(call->iparm[IPARM_SCALING] || call->iparm[IPARM_MATCHING]),
                "scaling and matching tie an analysis to its values");
        return NULL;
    }

    REQUIRE(analysis->has_factor, "there is no factor");
    REQUIRE(has_same_values, "the values changed since the factorisation");
    REQUIRE(call->b && call->x, "b or x is null");
    REQUIRE(call->b != call->x, "b and x must be different arrays");
    return NULL;
}

const char *find_breach(const Call *call)
{
    const char *breach = check_scalars(call);
    if (breach || call->phase == PHASE_RELEASE)
        return breach;
    if ((breach = check_iparm(call->iparm)) || (breach = check_matrix(call)))
        return breach;
    if (call->phase != PHASE_ANALYSE)
        return check_sequence(call, analysis_of(call->pt));
    REQUIRE(!analysis_of(call->pt), "a second analysis without a release is not modelled");
    return call->iparm[IPARM_USER_ORDER] ? check_permutation(call) : NULL;
}
