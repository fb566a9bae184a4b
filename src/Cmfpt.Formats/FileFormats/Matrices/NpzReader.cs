namespace Cmfpt.Formats;

/// <summary>
/// Reads a zip of NumPy arrays. A sparse matrix is several of them, as SciPy saves it, whose names may share a prefix.
/// </summary>
internal static class NpzReader
{
    private static readonly string[] SparseParts =
        ["shape", "format", "data", "indices", "indptr", "row", "col", "coords", "_is_array"];

    public static RawGraph Read(InputFile file, ReadOptions options) =>
        file.Parse(
            "NumPy archive",
            () =>
            {
                List<NamedArray> arrays =
                [
                    .. file
                        .Members.Where(member => member.Extension == ".npy")
                        .Select(member => NpyReader.TryOpen(member, Path.GetFileNameWithoutExtension(member.Name)))
                        .OfType<NamedArray>(),
                ];
                foreach (
                    string prefix in arrays
                        .Where(array => array.Name.EndsWith("shape", StringComparison.Ordinal))
                        .Select(array => array.Name[..^"shape".Length])
                        .ToList()
                )
                {
                    if (Sparse(file, arrays, prefix) is { } matrix)
                    {
                        arrays.RemoveAll(array => SparseParts.Any(part => array.Name == prefix + part));
                        arrays.Add(matrix);
                    }
                }

                return ArrayGraph.Read(file, GraphFormat.Npz, arrays, options);
            }
        );

    private static NamedArray? Sparse(InputFile file, List<NamedArray> arrays, string prefix)
    {
        if (
            Part("data") is null
            || Values("shape") is not [var rows and >= 0 and <= Limits.Nodes, var columns and >= 0 and <= int.MaxValue]
        )
        {
            return null;
        }

        string format = Part("format")?.Texts.First().Text ?? (Part("indptr") is null ? "coo" : "csr");
        return new(prefix.Length > 0 ? prefix.TrimEnd('_', '.') : "matrix", (int)rows, (int)columns, Entries())
        {
            IsSparse = true,
        };

        NamedArray? Part(string name) => arrays.Find(array => array.Name == prefix + name);

        double[] Values(string name) =>
            [
                .. (Part(name) ?? throw new InvalidDataException($"It lacks {prefix}{name}")).Entries.Select(entry =>
                    entry.Value
                ),
            ];

        IEnumerable<(int, int, double)> Entries() =>
            format is "csr" or "csc"
                ? NamedArray.Compressed(Values("indptr"), Values("indices"), Values("data"), byColumn: format == "csc")
            : format == "coo"
            && Values("row") is var sources
            && Values("col") is var targets
            && Values("data") is var data
            && sources.Length == data.Length
            && targets.Length == data.Length
                ? data.Select((value, at) => ((int)sources[at], (int)targets[at], value))
            : throw file.Error(
                $"its sparse matrix is damaged, or is stored as {Phrases.Short(format)}. Save it with "
                    + "scipy.sparse.save_npz(name, matrix.tocsr())."
            );
    }
}
