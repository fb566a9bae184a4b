<#
.SYNOPSIS
Builds, tests, packs or benchmarks Cmfpt.

.DESCRIPTION
dist puts a self-contained archive for each platform in artifacts/dist, with SHA256SUMS.
wheel puts a Python wheel for each in artifacts/wheels. It needs a Python that has hatchling.

.EXAMPLE
dotnet tool restore; dotnet pwsh build.ps1 test

.EXAMPLE
dotnet pwsh build.ps1 wheel -Runtime win-x64,linux-x64

.EXAMPLE
dotnet pwsh build.ps1 bench '*Solver*Planar*'
#>
param(
    [ValidateSet('build', 'test', 'pack', 'dist', 'wheel', 'bench')]
    [string] $Task = 'build',

    # For bench: which benchmarks to run.
    [string] $Filter = '*',

    # For dist and wheel: the platforms, between commas.
    [string[]] $Runtime = @('linux-x64', 'linux-arm64', 'win-x64', 'osx-arm64'),

    # For wheel: the interpreter. Default: the first on the path that has hatchling.
    [string] $Python
)

Set-StrictMode -Version Latest
$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $true

function Build-Native {
    if (Get-Command cmake -ErrorAction Ignore) {
        cmake -P native/build.cmake
    }
    else {
        Write-Warning 'CMake was not found, so native/ is not built and its tests will be skipped.'
    }
}

# Builds the command with its own runtime, and gives its folder. An unchanged one is not built again.
function Publish-Standalone([string] $Platform) {
    $folder = Join-Path $PSScriptRoot artifacts standalone $Platform
    Remove-Item $folder -Recurse -Force -ErrorAction Ignore
    dotnet publish src/Cmfpt.Runner -c Release -r $Platform -p:Standalone=true -o $folder | Out-Host
    $folder
}

# The modes are set here, since a build on Windows has none to copy.
function Write-Tar([string] $Folder, [string] $Name, [string] $Path) {
    $gzip = [IO.Compression.GZipStream]::new([IO.File]::Create($Path), [IO.Compression.CompressionLevel]::Optimal)
    $tar = [Formats.Tar.TarWriter]::new($gzip, $false)
    try {
        foreach ($file in Get-ChildItem $Folder -Recurse -File | Sort-Object FullName) {
            $inside = [IO.Path]::GetRelativePath($Folder, $file.FullName).Replace('\', '/')
            $entry = [Formats.Tar.PaxTarEntry]::new('RegularFile', "$Name/$inside")
            $entry.Mode = [Convert]::ToInt32(($inside -eq 'cmfpt' ? '755' : '644'), 8)
            $entry.DataStream = [IO.MemoryStream]::new([IO.File]::ReadAllBytes($file.FullName))
            $tar.WriteEntry($entry)
        }
    }
    finally {
        $tar.Dispose()
    }
}

function Write-Zip([string] $Folder, [string] $Name, [string] $Path) {
    $zip = [IO.Compression.ZipFile]::Open($Path, 'Create')
    try {
        foreach ($file in Get-ChildItem $Folder -Recurse -File | Sort-Object FullName) {
            $inside = [IO.Path]::GetRelativePath($Folder, $file.FullName).Replace('\', '/')
            [void] [IO.Compression.ZipFileExtensions]::CreateEntryFromFile($zip, $file.FullName, "$Name/$inside")
        }
    }
    finally {
        $zip.Dispose()
    }
}

function Write-Checksums([string] $Folder) {
    $lines = Get-ChildItem $Folder -Filter 'cmfpt-*' | Sort-Object Name | ForEach-Object {
        "$((Get-FileHash $_.FullName -Algorithm SHA256).Hash.ToLowerInvariant())  $($_.Name)`n"
    }
    Set-Content (Join-Path $Folder SHA256SUMS) (-join $lines) -NoNewline
}

function Build-Archives([string[]] $Platforms) {
    $version = (Select-Xml -Path Directory.Build.props -XPath '//Version').Node.InnerText
    $dist = (New-Item artifacts/dist -ItemType Directory -Force).FullName
    foreach ($platform in $Platforms) {
        $folder = Publish-Standalone $platform
        $name = "cmfpt-$version-$platform"
        Remove-Item "$dist/cmfpt-*-$platform.*"
        if ($platform -like 'win-*') {
            Write-Zip $folder $name "$dist/$name.zip"
        }
        else {
            Write-Tar $folder $name "$dist/$name.tar.gz"
        }
    }
    Write-Checksums $dist
}

function Find-Python {
    $PSNativeCommandUseErrorActionPreference = $false
    foreach ($command in Get-Command ($Python ? $Python : @('python3', 'python', 'py')) -All -ErrorAction Ignore) {
        & $command.Source -c 'import hatchling' *> $null
        if ($LASTEXITCODE -eq 0) {
            return $command.Source
        }
    }
    throw 'No Python with hatchling was found. Run: python -m pip install hatchling'
}

function Build-Wheels([string[]] $Platforms) {
    $interpreter = Find-Python
    try {
        foreach ($platform in $Platforms) {
            $env:CMFPT_RUNTIME = $platform
            $env:CMFPT_PUBLISHED = Publish-Standalone $platform
            & $interpreter -m hatchling build --target wheel --directory artifacts/wheels
        }
    }
    finally {
        $env:CMFPT_RUNTIME = $env:CMFPT_PUBLISHED = $null
    }
    if (-not $IsWindows) {
        chmod a+r (Get-ChildItem artifacts/wheels/*.whl).FullName
    }
    Write-Checksums artifacts/wheels
}

Push-Location $PSScriptRoot
try {
    switch ($Task) {
        'build' { Build-Native; dotnet build -c Release }
        'test' { Build-Native; dotnet test -c Release }
        'pack' { dotnet pack -c Release -o artifacts/packages }
        'dist' { Build-Archives ($Runtime -split ',') }
        'wheel' { Build-Wheels ($Runtime -split ',') }
        'bench' { dotnet run -c Release --project bench/Cmfpt.Benchmarks -- --filter $Filter }
    }
}
finally {
    Pop-Location
}
