<#
.SYNOPSIS
Installs, upgrades or removes the bundle that it lies in, for this user. It needs no network.
.PARAMETER Autostart
Open the last site at each log-in.
.PARAMETER NoCompile
Leave the compiling to the first start.
.PARAMETER Uninstall
Remove the program. Site files and histories stay.
#>
[CmdletBinding()]
param(
    [string]$Folder = (Join-Path $env:LOCALAPPDATA 'Programs\Heavewatch'),
    [switch]$Autostart,
    [switch]$NoCompile,
    [switch]$Uninstall
)
$ErrorActionPreference = 'Stop'

$Folder = $ExecutionContext.SessionState.Path.GetUnresolvedProviderPathFromPSPath($Folder)
# Only these are ever replaced or removed, in case a site file has been put beside them.
$parts = '_internal', 'heavewatch.exe', 'heavewatch-window.exe', 'install.ps1'
$console = Join-Path $Folder 'heavewatch.exe'
$window = Join-Path $Folder 'heavewatch-window.exe'
$inMenu = Join-Path ([Environment]::GetFolderPath('Programs')) 'Heavewatch.lnk'
$atLogin = Join-Path ([Environment]::GetFolderPath('Startup')) 'Heavewatch.lnk'

function Assert-NotRunning {
    if (Get-Process -Name 'heavewatch*' | Where-Object { $_.Path -in $console, $window }) {
        throw 'Heavewatch is running. Close it first.'
    }
}

function Remove-IfPresent([string]$Path) {
    if (Test-Path -LiteralPath $Path) { Remove-Item -LiteralPath $Path -Recurse -Force }
}

function New-Shortcut([string]$Path) {
    $shortcut = (New-Object -ComObject WScript.Shell).CreateShortcut($Path)
    $shortcut.TargetPath = $window
    $shortcut.WorkingDirectory = [Environment]::GetFolderPath('MyDocuments')
    $shortcut.Description = 'Heave go/no-go and mooring loads'
    $shortcut.Save()
}

Assert-NotRunning
if ($Uninstall) {
    if (-not (Test-Path -LiteralPath $console)) {
        throw "Heavewatch is not installed in $Folder. Name its folder with -Folder."
    }
    foreach ($path in $inMenu, $atLogin) { Remove-IfPresent $path }
    foreach ($part in $parts) { Remove-IfPresent (Join-Path $Folder $part) }
    Write-Output 'Heavewatch is removed. Site files and histories are where they were.'
    return
}

# The new version is copied and tried beside the old one, which stays if that fails.
$draft = Join-Path $Folder '.new'
Remove-IfPresent $draft
New-Item -ItemType Directory -Path $draft -Force | Out-Null
try {
    foreach ($part in $parts) {
        Copy-Item -LiteralPath (Join-Path $PSScriptRoot $part) -Destination $draft -Recurse
    }
    $trial = Join-Path $draft 'heavewatch.exe'
    $version = & $trial --version
    if ($LASTEXITCODE -ne 0) { throw 'This bundle does not run on this computer. Nothing is changed.' }
    if (-not $NoCompile) {
        & $trial prepare
        if ($LASTEXITCODE -ne 0) { throw 'Compiling failed. Nothing is changed.' }
    }
    Assert-NotRunning
    foreach ($part in $parts) {
        $path = Join-Path $Folder $part
        if (Test-Path -LiteralPath $path) {
            Move-Item -LiteralPath $path -Destination (Join-Path $draft "old-$part")
        }
        Move-Item -LiteralPath (Join-Path $draft $part) -Destination $path
    }
}
finally {
    Remove-IfPresent $draft
}

New-Shortcut $inMenu
if ($Autostart) { New-Shortcut $atLogin }
Write-Output "Installed $version in $Folder"
