//! Writes the JavaScript that calls a compiled module: `bindgen MODULE FOLDER`.
//!
//! This does the work of wasm-bindgen's command, at the version that the lock file has.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut paths = std::env::args().skip(1);
    let (module, folder) = paths.next().zip(paths.next()).ok_or("usage: bindgen MODULE FOLDER")?;
    let mut bindgen = wasm_bindgen_cli_support::Bindgen::new();
    bindgen.input_path(module).out_name("motjuste").web(true)?.typescript(true);
    Ok(bindgen.remove_name_section(std::env::var_os("KEEP_NAMES").is_none()).generate(folder)?)
}
