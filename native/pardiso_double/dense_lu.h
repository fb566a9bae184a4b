#ifndef CMFPT_DENSE_LU_H
#define CMFPT_DENSE_LU_H

#include <stdbool.h>

/* A square matrix by rows, and then its LU factor in the same place. */
typedef struct
{
    long long size;
    double *entries;
    long long *swaps;
} DenseLu;

/* Eliminates on the diagonal. False if a pivot is not positive, which is when Cholesky would fail. */
bool factorise_definite(DenseLu *lu);

/* Eliminates with row exchanges, raising any pivot smaller than `least` to that size. Returns how many were. */
long long factorise_general(DenseLu *lu, double least);

void solve_in_place(const DenseLu *lu, double *vector);

#endif
