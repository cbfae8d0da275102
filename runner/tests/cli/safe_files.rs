//! No command destroys a file that it was not asked to replace, leaves a stale one, or publishes a secret.

use rstest::rstest;

use crate::Desk;

const TOY: &str = "orthodox run toy.yaml --target lib:libtoy.so";
const GREEN: &str = "orthodox run --target builtin --filter 'init.*' --out out";

fn checksums(desk: &Desk) -> String {
    desk.expect(0, "find . -type f | sort | xargs cksum").stdout
}

#[rstest]
#[case("", "$TOY --baseline out/failures.csv --out out")]
#[case("ln -s out/failures.csv link", "$TOY --flakes link --out ./out/")]
#[case("", "orthodox run out/faults/1.yaml --out out")]
#[case("", "orthodox run out/faults --out out")]
#[case("echo mine > out/report.md", "$TOY --out out")]
#[case("echo 'spec@other,Fail' >> out/failures.csv", "$TOY --out out")]
#[case("mkdir farm; echo 'a,Pass,0.1' > farm/results.csv", "$TOY --out farm")]
#[case("", "orthodox merge out --out out")]
#[case("", "orthodox report out out --out out")]
#[case("", "orthodox report out --write-baseline out/results.json")]
#[case("", "orthodox report out --write-baseline toy.c")]
#[case("", "orthodox report out --write-baseline new/failures.csv --out new")]
#[case("", "orthodox reproduce toy.deep toy.yaml --target lib:libtoy.so --out toy.yaml")]
#[case("", "orthodox reproduce out/faults/1.yaml --target lib:libtoy.so --out libtoy.so")]
#[case("", "orthodox tapes toy.yaml --out toy.yaml")]
#[case("echo log > a.txt", "orthodox tapes --target transcript:a.txt --out a.txt")]
#[case("echo 'glPushMatrix();' > a.c", "orthodox import - --out a.c < a.c")]
fn an_output_that_would_replace_the_user_s_file_is_refused(
    #[case] setup: &str,
    #[case] line: &str,
) {
    let desk = Desk::with_toy();
    desk.expect(0, &format!("{TOY} --out out; true; {setup}"));
    let before = checksums(&desk);
    desk.expect(2, &line.replace("$TOY", TOY));
    assert_eq!(checksums(&desk), before);
}

#[test]
fn a_file_in_a_fault_s_place_stays_and_the_reports_go_beside_it() {
    let desk = Desk::with_toy();
    desk.write("out/faults/1.c", "mine");
    let error = desk.expect(2, &format!("{TOY} --out out")).stderr;
    assert_eq!(desk.read("out/faults/1.c"), "mine");
    assert!(!desk.path("out/junit.xml").exists());
    let elsewhere = error.trim_end().rsplit(' ').next().unwrap();
    assert!(desk.read(&format!("{elsewhere}/junit.xml")).contains("toy.deep"));
}

#[rstest]
#[case::no_target("orthodox run --target lib:none.so --out out")]
#[case::no_case("orthodox run --filter none --out out")]
#[case::bad_flag("orthodox run --target '' --out=out")]
#[case::no_shard("orthodox merge none --out out")]
#[case::killed("orthodox run --target 'exec:kill -s KILL $PPID' --out out || exit 2")]
fn a_run_that_does_not_finish_leaves_no_green_report(#[case] line: &str) {
    let desk = Desk::new();
    desk.expect(0, GREEN);
    let junit = desk.read("out/junit.xml");
    desk.expect(2, line);
    assert_eq!(desk.expect(0, "ls out").stdout, "");
    assert_eq!(desk.read("out/.orthodox-previous/junit.xml"), junit);
    desk.expect(0, &format!("{GREEN} && ! test -e out/.orthodox-previous"));
}

#[test]
fn reports_are_made_again_beside_their_results_and_through_links() {
    let desk = Desk::new();
    desk.expect(0, &format!("{GREEN} && mv out/junit.xml . && ln -s ../junit.xml out/"));
    desk.expect(0, "sed -i 's/^{/{\"later\":1,/' out/results.json; rm out/report.md");
    let before = desk.read("out/results.json");
    desk.expect(0, "orthodox report out --out out && test -s out/report.md -a -L out/junit.xml");
    assert_eq!(desk.read("out/results.json"), before);
    assert!(desk.read("junit.xml").contains("init.untouched"));
}

#[test]
fn an_import_replaces_and_removes_only_the_files_that_one_went_on_in() {
    let desk = Desk::new();
    desk.write("a.c", "glPushMatrix();");
    let header =
        "# The rest of an import. The next one to its first file replaces or removes this.";
    desk.write("a-2.yaml", format!("{header}\ncases: []"));
    desk.write("a-3.yaml", "# Made by `orthodox import`.\ncases: []");
    desk.expect(0, "orthodox import a.c --out a.yaml && ! test -e a-2.yaml && test -e a-3.yaml");
}

#[rstest]
#[case::an_agent("\"exec:PASSWORD=hunter2 $HOME/agent\"")]
#[case::one_that_repeats_its_command(
    "\"exec:PASSWORD=hunter2 sh -c 'echo hunter2 >&2; exec ./agent'\""
)]
#[case::a_library("lib:$HOME/libtoy.so")]
fn no_file_holds_a_secret_or_the_home_folder(#[case] target: &str) {
    let desk = Desk::with_toy();
    desk.write(
        "glue.c",
        "#include <stdio.h>
         #include <stdlib.h>
         int orthodox_create_context(void) { static int made; return !made++; }
         void orthodox_destroy_context(void) {}
         void glPushMatrix(void) { puts(getenv(\"HOME\")), fflush(stdout), abort(); }",
    );
    let script = format!(
        "export HOME=$PWD MESA_CI_TOKEN=hunter2 LIBGL_DRIVERS_PATH=$PWD/dri
         orthodox agent --out agent.c; cc agent.c glue.c toy.c -o agent; echo > $HOME/none.txt
         sed -i 's/gl_1_3/any/; s/glPopMatrix()/glPushMatrix()/' toy.yaml
         orthodox run $HOME/toy.yaml --target {target} --baseline $HOME/none.txt --out p/out
         orthodox report p/out --write-baseline p/fails.txt
         orthodox report p/out p/out --out p/compared
         orthodox reproduce toy.deep toy.yaml --target {target} --out p/repro.c
         orthodox export expected toy.yaml --target {target} > p/expected.json
         test -s p/repro.c && test -s p/out/faults/1.c && ! grep -r -e hunter2 -e $HOME p"
    );
    desk.expect(0, &script);
    assert!(
        desk.read("p/out/report.md").contains("LIBGL_DRIVERS_PATH=~/dri orthodox run ~/toy.yaml")
    );
}

#[test]
fn commands_with_a_tilde_still_work() {
    let desk = Desk::with_toy();
    desk.expect(1, "HOME=$PWD orthodox run toy.yaml --target lib:$PWD/libtoy.so --out out");
    let results = desk.json("out/results.json");
    assert_eq!(results["target"]["name"], "lib:~/libtoy.so");
    desk.expect(1, "export HOME=$PWD; orthodox run toy.yaml --target 'lib:~/libtoy.so'");
    let build = results["faults"][0]["build"].as_str().unwrap();
    let ran = desk.expect(1, &format!("export HOME=$PWD; cd out; cp faults/1.c repro.c; {build}"));
    assert!(ran.stdout.contains("the fault is there"), "{ran:?}");
}

#[test]
fn a_stored_run_is_published_without_its_secrets() {
    let desk = Desk::new();
    desk.write(
        "old.json",
        r#"{"format": 1, "target": {"name": "exec:KEY=hunter2 ./agent"}, "cases": [],
            "run": {"command": ["orthodox", "run", "--target", "exec:KEY=hunter2 ./agent"],
                "partial": "`KEY=hunter2 ./agent` exited", "environment": {"MESA_KEY": "hunter2"}}}"#,
    );
    desk.write("p/b", "# Known failures of exec:KEY=hunter2 ./agent\n\nother,Fail\n");
    desk.expect(0, "orthodox report old.json --out p --write-baseline p/b && ! grep -r hunter2 p");
}
