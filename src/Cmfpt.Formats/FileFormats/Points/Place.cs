namespace Cmfpt.Formats;

/// <summary>A point of the plane z = 0, or of the unit sphere.</summary>
internal readonly record struct Place(double X, double Y, double Z = 0)
{
    public double Square => Dot(this);

    public double this[int axis] => axis == 0 ? X : axis == 1 ? Y : Z;

    public static Place operator -(Place one, Place other) => new(one.X - other.X, one.Y - other.Y, one.Z - other.Z);

    public static Place OnSphere(double longitude, double latitude)
    {
        var (east, north) = (double.SinCosPi(longitude / 180), double.SinCosPi(latitude / 180));
        return new(north.CosPi * east.CosPi, north.CosPi * east.SinPi, north.SinPi);
    }

    public double Dot(Place other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);

    public Place Cross(Place other) =>
        new((Y * other.Z) - (Z * other.Y), (Z * other.X) - (X * other.Z), (X * other.Y) - (Y * other.X));
}
