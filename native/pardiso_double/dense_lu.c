#include "dense_lu.h"

#include <math.h>

static double *row_of(const DenseLu *lu, long long row)
{
    return lu->entries + row * lu->size;
}

static void swap(double *first, double *second)
{
    double kept = *first;
    *first = *second;
    *second = kept;
}

static void eliminate(DenseLu *lu, long long step, long long pivot_row)
{
    double *pivot = row_of(lu, step);
    lu->swaps[step] = pivot_row;
    for (long long column = 0; column < lu->size; column++)
        swap(pivot + column, row_of(lu, pivot_row) + column);

    for (long long below = step + 1; below < lu->size; below++)
    {
        double *row = row_of(lu, below);
        if (row[step] == 0)
            continue;
        row[step] /= pivot[step];
        for (long long column = step + 1; column < lu->size; column++)
            row[column] -= row[step] * pivot[column];
    }
}

bool factorise_definite(DenseLu *lu)
{
    for (long long step = 0; step < lu->size; step++)
    {
        if (row_of(lu, step)[step] <= 0)
            return false;
        eliminate(lu, step, step);
    }
    return true;
}

long long factorise_general(DenseLu *lu, double least)
{
    long long perturbed = 0;
    for (long long step = 0; step < lu->size; step++)
    {
        long long largest = step;
        for (long long row = step + 1; row < lu->size; row++)
            if (fabs(row_of(lu, row)[step]) > fabs(row_of(lu, largest)[step]))
                largest = row;

        double *pivot = row_of(lu, largest) + step;
        if (fabs(*pivot) < least)
        {
            *pivot = *pivot < 0 ? -least : least;
            perturbed++;
        }
        eliminate(lu, step, largest);
    }
    return perturbed;
}

void solve_in_place(const DenseLu *lu, double *vector)
{
    for (long long row = 0; row < lu->size; row++)
    {
        swap(vector + row, vector + lu->swaps[row]);
        for (long long column = 0; column < row; column++)
            vector[row] -= row_of(lu, row)[column] * vector[column];
    }
    for (long long row = lu->size - 1; row >= 0; row--)
    {
        for (long long column = row + 1; column < lu->size; column++)
            vector[row] -= row_of(lu, row)[column] * vector[column];
        vector[row] /= row_of(lu, row)[row];
    }
}
