namespace Cmfpt.Formats;

/// <summary>
/// Reads a zip of NumPy arrays. A sparse matrix is several of them, as SciPy saves it, whose names may share a prefix.
/// </summary>
internal static class NpzReader
{
    private static readonly string[] SparseParts =
        ["shape", "format", "data", "indices", "indptr", "row", "col", "coords", "_is_array"];

    public static List<NamedArray> Arrays(InputFile file)
    {
        List<NamedArray> arrays = [.. file.Members.Where(member => member.Extension == ".npy").Select(NpyReader.Open)];
        foreach (NamedArray shape in arrays.FindAll(array => array.Name.EndsWith("shape", StringComparison.Ordinal)))
        {
            string prefix = shape.Name[..^"shape".Length];
            var parts = SparseParts.ToDictionary(part => part, part => arrays.Find(one => one.Name == prefix + part));
            if (parts["data"] is { } data && shape.Values.Take(3).ToArray() is [var rows, var columns])
            {
                arrays.RemoveAll(parts.ContainsValue);
                string name = prefix.Length > 0 ? prefix.TrimEnd('_', '.') : "matrix";
                arrays.Add(
                    new(name, (int)rows.Number, (int)columns.Number, Entries(file, parts, data))
                    {
                        IsSparse = true,
                        Unread = data.Unread,
                    }
                );
            }
        }

        return arrays;
    }

    private static IEnumerable<(int, int, Scalar)> Entries(
        InputFile file,
        Dictionary<string, NamedArray?> parts,
        NamedArray data
    )
    {
        string format = parts["format"]?.Values.First().Text ?? (parts["indptr"] is null ? "coo" : "csr");
        var entries = (format, parts["indptr"] ?? parts["row"], parts["indices"] ?? parts["col"]) switch
        {
            ("csr" or "csc", { } starts, { } places) => NamedArray.Compressed(
                starts.Values,
                places.Values.Zip(data.Values),
                byColumn: format == "csc"
            ),
            ("coo", { } rows, { } columns) when rows.Rows == data.Rows && columns.Rows == data.Rows => rows
                .Values.Zip(columns.Values, data.Values)
                .Select(entry => ((int)entry.First.Number, (int)entry.Second.Number, entry.Third)),
            _ => throw file.Error(
                $"its sparse matrix is damaged, or is stored as {Phrases.Short(format)}. Save it with "
                    + "scipy.sparse.save_npz(name, matrix.tocsr())."
            ),
        };
        foreach (var entry in entries)
        {
            yield return entry;
        }
    }
}
