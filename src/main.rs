use auditlens::{ingest::*, sources::*};
fn main() -> anyhow::Result<()> {
    let a: Vec<String> = std::env::args().skip(1).collect();
    let mut set = DefinitionSet::default();
    let mut paths = vec![];
    if let Ok(d) = std::env::var("AUDITLENS_SOURCES") {
        set.add_folder(d.as_ref())?;
    }
    let mut it = a[1..].iter();
    while let Some(x) = it.next() {
        if x == "--sources" {
            set.add_folder(it.next().unwrap().as_ref())?
        } else if x != "--check" {
            paths.push(x.into())
        }
    }
    if a[0] == "sources" {
        let (n, f) = set.check()?;
        println!("{n} examples\n{}", f.join("\n"));
        return Ok(());
    }
    let catalog = Catalog::compile(&set)?;
    stream_events(&auditlens::input::walk(&paths, None), &catalog, Default::default(), &mut |s| {
        match s {
            Streamed::Event(e) => println!("{}", serde_json::to_string(e).unwrap()),
            Streamed::End(f, p) => {
                for p in p {
                    eprintln!("{} {p:?}", f.name)
                }
            }
        };
        Ok(())
    })
    .ok();
    Ok(())
}
